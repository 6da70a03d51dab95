/** Networks as {@code network.json} holds them. All but StoredNetwork is internal to Kinetic. */
package dev.kinetic.core.stored;
