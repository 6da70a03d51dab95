/**
 * The Monte Carlo simulation, in rounds of pairings. docs/pairing.md explains the scheme.
 *
 * <h2>One example of the whole layout</h2>
 *
 * Take 32 agents and rounds of k = 2 steps, with everything else scaled down to fit this page: 2
 * lanes in a tile (really 512), 8 slots in a block (1,024 to 16,384), and 16 in an island (65,536).
 * Spark has two partitions.
 *
 * <p>Round 4 deals the whole population: a permutation gives each agent a <b>slot</b>, which is its
 * <em>home</em> until the next such deal.
 *
 * <pre>
 * partition  |                     0                     |                     1
 * island     |                     0                     |                     1
 * block      |          0          |          1          |          2          |      3
 * slot       |  0  1  2  3   4 .. 7|  8  9 10 11  12 ..15| 16 17 18 19  20 ..23| 24 .. 31
 * agent      | 19  5 30 11   2 ..  | 27  8 14  0  21 ..  |  7 23 16  3  12 ..  |  9 ..
 * </pre>
 *
 * <p>A thread takes one <b>block</b> at a time, and copies its agents into <b>tiles</b>, which hold
 * them by column, one in each <b>lane</b>. The agents in the same lane of two tiles are a pair, and
 * between steps the tiles trade lanes. So slot i meets slot i XOR 1, and then slot i XOR 2:
 *
 * <pre>
 *                   step 8                         step 9
 *             lane 0      lane 1             lane 0      lane 1
 * tile a    slot 0: 19  slot 2: 30         slot 0: 19  slot 1:  5
 * tile b    slot 1:  5  slot 3: 11         slot 2: 30  slot 3: 11
 * </pre>
 *
 * <p>Say that the agents' {@link dev.kinetic.core.pairing.Stay stay} on their islands lasts three
 * rounds. Then rounds 5 and 6 deal only within each <b>island</b>: agent 19 may get slot 13 and
 * meet agent 27, but cannot meet agent 7. So a task can take its island through the steps 8 to 13
 * with no word from the others. Such a stretch is a <b>leg</b>. A snapshot at step 11 would cut it
 * into two legs, and change no bit. In memory, each round is a leg.
 *
 * <p>Round 7 deals the whole population again, and gives agent 19 the slot 22, and agent 5 the slot
 * 3. At the end of the leg, each task packs its agents into <b>parcels</b> for Spark's shuffle:
 *
 * <pre>
 * from partition 0 to partition 0:  (agent 5, slot 3, its row), ...
 * from partition 0 to partition 1:  (agent 19, slot 22, its row), ...
 * from partition 0 to the tallies:  the sums of island 0 at the steps 8 to 13
 * </pre>
 *
 * <p>The sums of blocks 0 and 1 make those of island 0, and islands 0 and 1 make the whole, in this
 * order on any count of partitions ({@link dev.kinetic.core.pairing.TallyTree}). They give the
 * statistics, and the length of the next stay.
 */
package dev.kinetic.core.pairing;
