/** The Monte Carlo simulation, in rounds of pairings. docs/method.md explains the scheme. */
package dev.kinetic.core.pairing;
