/** A pair's dynamics and cost. */
package dev.kinetic.core.model;
