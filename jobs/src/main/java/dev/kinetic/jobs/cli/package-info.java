/** The commands. Only the name of the main class is fixed. Internal to Kinetic. */
package dev.kinetic.jobs.cli;
