/** Ranges, keyed random numbers and loops over columns. All but Interval is internal. */
package dev.kinetic.core.numeric;
