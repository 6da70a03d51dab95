/** Agents that a run folder holds, as every stage reads them. Internal to Kinetic. */
package dev.kinetic.spark.population;
