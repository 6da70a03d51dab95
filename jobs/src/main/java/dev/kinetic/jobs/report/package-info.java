/** The report's page. Internal to Kinetic. */
package dev.kinetic.jobs.report;
