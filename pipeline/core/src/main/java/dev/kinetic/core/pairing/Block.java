package dev.kinetic.core.pairing;

/** Where the agents of one block of slots lie in an array of rows. Refilled for each block. */
final class Block {
  final double[] rows;
  final int[] rowOfSlot;
  final int[] agentOfSlot;
  int index;
  int size;

  Block(double[] rows, Rounds rounds) {
    this.rows = rows;
    int capacity = rounds.blockSize(rounds.blocks() - 1);
    rowOfSlot = new int[capacity];
    agentOfSlot = new int[capacity];
  }
}
