/**
 * The Monte Carlo simulation. docs/simulation.md explains the scheme and defines its words.
 *
 * <h2>One example of the whole layout</h2>
 *
 * Take 32 agents and rounds of 2 steps, scaled down to 4 lanes in a tile (really 512) and 4 tiles
 * in an island (up to 128). Spark has two partitions.
 *
 * <p>The first {@link dev.kinetic.core.pairing.Deal} puts the agents into tiles, where they stay.
 * Every shuffle gives the tiles a new order, and each run of four is an island:
 *
 * <pre>
 * partition, island |                  0                  |       1
 * tile              |      F      |      A      | G | C   | B | H | D | E
 * agents            | 19  5 30 11 |  2 27  8 14 | ...
 * </pre>
 *
 * <p>At each step a {@link dev.kinetic.core.pairing.Matching} pairs an island's tiles and rotates
 * the second of each pair. The agents in the same lane then meet:
 *
 * <pre>
 * step 8   F with A, G with C        F  19  5 30 11
 * step 9   F with G, A with C        A   8 14  2 27     rotated by 2
 * </pre>
 *
 * <p>If the {@link dev.kinetic.core.pairing.ShuffleInterval} is three rounds, a task takes its
 * island through the steps 8 to 13 with no word from the others. Such a stretch is a leg. A
 * snapshot at step 11 would cut it into two legs, and change no bit. The task then sends each tile
 * to its next island as one record, and its {@link dev.kinetic.core.pairing.Tally} to be added up.
 *
 * <p>An island whose agents see each other, by {@code mean}, {@code others} or all partners, is
 * dealt and sent in the same way. But it goes through a leg in {@link
 * dev.kinetic.core.pairing.Lockstep}, one whole step after another.
 */
package dev.kinetic.core.pairing;
