/** The least cost of a cloud of agents, found by optimising every control at every step. */
package dev.kinetic.core.optimum;
