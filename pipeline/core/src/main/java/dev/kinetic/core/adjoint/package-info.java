/** A small cloud of agents, simulated forwards, and the gradient of its cost, taken backwards. */
package dev.kinetic.core.adjoint;
