/** Submission to a cluster. Internal to Kinetic. */
package dev.kinetic.jobs.submit;
