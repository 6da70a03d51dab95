package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** A stretch of a population file, which one task reads. */
interface Piece extends Serializable {
  Path file();

  boolean hasIds();

  /** Opens the piece, whose rows are numbered after the given count of earlier ones. */
  Rows open(Storage storage, long rowsBefore) throws IOException;

  /** The whole file as one piece. */
  Piece whole();
}
