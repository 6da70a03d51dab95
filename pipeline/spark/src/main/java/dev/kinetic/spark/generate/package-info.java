/** The stage that writes samples. Internal to Kinetic. */
package dev.kinetic.spark.generate;
