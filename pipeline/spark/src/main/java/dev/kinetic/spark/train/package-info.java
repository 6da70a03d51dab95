/** The stage that trains a network with DL4J, and the stored networks. Internal to Kinetic. */
package dev.kinetic.spark.train;
