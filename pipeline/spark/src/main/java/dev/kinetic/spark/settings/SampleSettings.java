package dev.kinetic.spark.settings;

import dev.kinetic.core.numeric.Interval;
import java.io.Serializable;

/**
 * The pairs that {@code generate} solves.
 *
 * @param count the samples for training and validation together, split 80/20
 * @param testCount the samples of the separate test split
 * @param box the range of every coordinate
 * @param dt the range of the time step
 */
public record SampleSettings(int count, int testCount, Interval box, Interval dt)
    implements Serializable {}
