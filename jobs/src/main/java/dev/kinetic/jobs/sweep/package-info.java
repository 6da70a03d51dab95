/** Runs over combinations of settings. Internal to Kinetic. */
package dev.kinetic.jobs.sweep;
