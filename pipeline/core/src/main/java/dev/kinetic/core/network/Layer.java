package dev.kinetic.core.network;

import java.io.Serializable;

/** The architecture of one layer. */
public sealed interface Layer extends Serializable {
  /** The count of its outputs. */
  int units();

  Activation activation();

  /** The count of weighted sums that it forms of its inputs. */
  int sums();

  /** h = σ(Wx + b). */
  record Dense(int units, Activation activation) implements Layer {
    @Override
    public int sums() {
      return units;
    }

    @Override
    public String toString() {
      return "dense " + units + " " + activation.key();
    }
  }

  /**
   * A one-to-one LSTM cell, which is one step from a zero state: h = ρ(o)·σ(ρ(i)·σ(c)), with σ the
   * activation and ρ the gate. Its sums are all the i, then all the c, then all the o.
   */
  record Lstm(int units, Activation activation, Activation gate) implements Layer {
    @Override
    public int sums() {
      return 3 * units;
    }

    @Override
    public String toString() {
      return "lstm " + units + " " + activation.key() + "/" + gate.key();
    }
  }
}
