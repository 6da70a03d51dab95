/** Trained networks as controllers. Internal to Kinetic. */
package dev.kinetic.core.network;
