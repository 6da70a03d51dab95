/** What a run's manifests say when set side by side, for the terminal and the report alike. */
package dev.kinetic.jobs.results;
