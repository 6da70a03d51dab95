/** Controllers, which map a batch of pairs to controls, and the closed loop of one pair. */
package dev.kinetic.core.control;
