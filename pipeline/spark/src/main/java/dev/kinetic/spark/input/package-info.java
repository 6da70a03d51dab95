/** Readers of users' files. Internal to Kinetic. */
package dev.kinetic.spark.input;
