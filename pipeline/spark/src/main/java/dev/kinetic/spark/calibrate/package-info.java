/** Fits a model's parameters to a recording. Internal to Kinetic. */
package dev.kinetic.spark.calibrate;
