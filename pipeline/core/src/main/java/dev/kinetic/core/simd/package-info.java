/**
 * Kernels on the incubating Vector API. Internal to Kinetic.
 *
 * <p>Each has a plain twin that gives the same bits, and is called only if {@link
 * dev.kinetic.core.simd.Simd#available()}. This package is compiled before the rest, so it uses
 * nothing else of Kinetic's, and no vector type shows in its public signatures.
 *
 * <p>All of them use one species, the preferred one of floats. Once a second species has run, JDK
 * 17 can allocate the vectors of both, at over ten times the cost.
 */
package dev.kinetic.core.simd;
