/** The one way in which a few agents are taken to stand for a population. */
package dev.kinetic.core.sample;
