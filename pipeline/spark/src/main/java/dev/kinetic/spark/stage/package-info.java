/** What all stages share, and what runs them. Internal to Kinetic. */
package dev.kinetic.spark.stage;
