/** The stage that evolves a population, in memory or through shuffles. Internal to Kinetic. */
package dev.kinetic.spark.simulate;
