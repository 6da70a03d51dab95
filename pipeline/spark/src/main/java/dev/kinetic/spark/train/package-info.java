/**
 * The stage that trains a network with DL4J, and the stored networks. All but NetworkTransformer is
 * internal to Kinetic.
 */
package dev.kinetic.spark.train;
