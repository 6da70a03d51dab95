/** The samples as training and scoring both read them, and fits to them. Internal to Kinetic. */
package dev.kinetic.spark.fitting;
