/** A run folder's trained networks, for every stage that uses one. Internal to Kinetic. */
package dev.kinetic.spark.networks;
