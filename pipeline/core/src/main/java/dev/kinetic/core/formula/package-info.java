/** Models and functions written as formulas. */
package dev.kinetic.core.formula;
