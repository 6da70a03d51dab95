/** The mathematics, free of Spark and DL4J. docs/library.md says how to use it by itself. */
package dev.kinetic.core;
