package dev.kinetic.core.sample;

import java.io.Serializable;

/**
 * Agents of one kind, drawn evenly from all of that kind, and in random order.
 *
 * @param share of the population
 * @param ids the place of each in the population
 * @param rows one after the other
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Group(double share, int[] ids, double[] rows) implements Serializable {
  int size() {
    return ids.length;
  }
}
