package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Looks for an id that stands twice. Only packed hashes cross the shuffle; the rows of hashes that
 * repeat are then read again, which tells a repeated id from a collision and gives its places.
 */
record RepeatedIds(Storage storage, boolean hasTextIds) implements Serializable {
  private static final int SUSPECTS_PER_BUCKET = 8;

  private record Sighting(String id, String column, String place) implements Serializable {}

  void refuseAny(JavaRDD<Piece> pieces) {
    int buckets = pieces.getNumPartitions();
    Set<Long> suspects =
        Set.copyOf(
            pieces
                .flatMapToPair(piece -> hashes(piece, buckets))
                .groupByKey(buckets)
                .flatMap(bucket -> repeated(bucket._2()))
                .collect());
    if (suspects.isEmpty()) {
      return;
    }
    Map<String, Sighting> seen = new HashMap<>();
    for (Sighting sighting : pieces.flatMap(piece -> sightings(piece, suspects)).collect()) {
      Sighting earlier = seen.putIfAbsent(sighting.id, sighting);
      if (earlier != null) {
        throw new InputException(
            (sighting.place + ", column " + sighting.column + ": the id ")
                + (Cells.quote(sighting.id) + " is repeated; it first stands in " + earlier.place)
                + ".\nIf the rows are of several frames, pick one with simulation.initial.where. If"
                + " the column is no id, set simulation.initial.columns.id = none.");
      }
    }
  }

  private Iterator<Tuple2<Integer, long[]>> hashes(Piece piece, int buckets) {
    LongStream.Builder[] hashes = new LongStream.Builder[buckets];
    Arrays.setAll(hashes, bucket -> LongStream.builder());
    try (AgentRows rows = piece.openWithoutRows(storage)) {
      while (rows.next()) {
        long hash = hash(rows.id(hasTextIds));
        hashes[Math.floorMod(hash, buckets)].add(hash);
      }
    }
    return IntStream.range(0, buckets)
        .mapToObj(bucket -> new Tuple2<>(bucket, hashes[bucket].build().toArray()))
        .iterator();
  }

  private static Iterator<Long> repeated(Iterable<long[]> packs) {
    long[] all =
        StreamSupport.stream(packs.spliterator(), false).flatMapToLong(Arrays::stream).toArray();
    Arrays.sort(all);
    return IntStream.range(1, all.length)
        .filter(i -> all[i] == all[i - 1])
        .mapToObj(i -> all[i])
        .distinct()
        .limit(SUSPECTS_PER_BUCKET)
        .iterator();
  }

  private Iterator<Sighting> sightings(Piece piece, Set<Long> suspects) {
    List<Sighting> sightings = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    try (AgentRows rows = piece.openWithoutRows(storage)) {
      while (rows.next()) {
        String id = rows.id(hasTextIds);
        if (suspects.contains(hash(id)) && counts.merge(id, 1, Integer::sum) <= 2) {
          sightings.add(
              new Sighting(id, piece.columns().header().get(piece.columns().id()), rows.place()));
        }
      }
    }
    return sightings.iterator();
  }

  private static long hash(String id) {
    long hash = 0;
    for (int i = 0; i < id.length(); i++) {
      hash = Keys.child(hash, id.charAt(i));
    }
    return hash;
  }
}
