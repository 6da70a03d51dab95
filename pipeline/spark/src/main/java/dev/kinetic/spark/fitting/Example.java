package dev.kinetic.spark.fitting;

/**
 * What a network should give for one sample, before scaling.
 *
 * <p>An error e in the outputs is a relative error of ‖sensitivities·e‖/size in what {@link Fit}
 * measures.
 *
 * @param strength the size of the outputs for a state of unit size, to which the time scale is fit
 */
@SuppressWarnings("ArrayRecordComponent") // Short-lived, and never compared.
public record Example(
    double dt,
    double[] inputs,
    double[] outputs,
    double[] sensitivities,
    double size,
    double strength) {}
