/** Initial populations and the laws that they are drawn from. */
package dev.kinetic.core.population;
