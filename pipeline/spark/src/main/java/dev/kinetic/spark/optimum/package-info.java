/** The stage that finds how low a population's cost can go. */
package dev.kinetic.spark.optimum;
