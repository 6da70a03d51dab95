/** The run folder, its manifests and its tables. Internal to Kinetic. */
package dev.kinetic.spark.store;
