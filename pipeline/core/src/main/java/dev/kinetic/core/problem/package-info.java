/** The whole control problem: a pair's law, with forces, noise, a domain, traits and a cost. */
package dev.kinetic.core.problem;
