/** The one-dimensional mean-field equation and its optimal control. Internal to Kinetic. */
package dev.kinetic.core.meanfield;
