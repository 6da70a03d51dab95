/** The stage that tries every controller across the ranges of the uncertain parameters. */
package dev.kinetic.spark.robustness;
