/** The stage that scores networks. Internal to Kinetic. */
package dev.kinetic.spark.evaluate;
