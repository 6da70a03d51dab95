/** The stage that compares controls in the mean field. Internal to Kinetic. */
package dev.kinetic.spark.meanfield;
