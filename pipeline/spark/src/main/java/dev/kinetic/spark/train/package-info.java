/** The stage that trains a network. All but NetworkTransformer is internal to Kinetic. */
package dev.kinetic.spark.train;
