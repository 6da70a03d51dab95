/** The rules that turn gradients into steps, for every kind of network. Internal to Kinetic. */
package dev.kinetic.core.learning;
