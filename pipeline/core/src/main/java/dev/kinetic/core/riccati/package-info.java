/** The dense solver of the discrete Riccati equation. */
package dev.kinetic.core.riccati;
