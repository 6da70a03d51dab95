/**
 * One time step of some agents, phase by phase. A simulation runs it forwards, and {@code adjoint}
 * also differentiates it. Internal to Kinetic.
 *
 * <pre>
 * partners → means → control → rates → move → noise and boundaries → cost
 * </pre>
 */
package dev.kinetic.core.step;
