/** Scenario files, and the stages that they call for. Internal to Kinetic. */
package dev.kinetic.jobs.scenario;
