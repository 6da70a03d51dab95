/**
 * What Spark's settings say about the machines, read without starting Spark. Internal to Kinetic.
 */
package dev.kinetic.spark.cluster;
