/** A scenario as data. Internal to Kinetic. */
package dev.kinetic.spark.settings;
