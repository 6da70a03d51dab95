package dev.kinetic.spark.input;

import java.io.Serializable;

/** Where a name in a Parquet file's header finds its values. */
sealed interface ParquetColumn extends Serializable {
  String name();

  /** The field of the file's records that holds it. A range has none of this name. */
  default String field() {
    return name();
  }

  /** A field with one value a row. */
  record Plain(String name) implements ParquetColumn {}

  /**
   * One number of a list, or of a Spark ML vector.
   *
   * @param index counted from 0
   * @param length what the list's length must be, or 0 if any will do that has the index
   */
  record Element(String name, String field, int index, int length) implements ParquetColumn {}

  /** An index that pandas stores as a range in the footer, and in no column. */
  record Range(String name, long start, long step) implements ParquetColumn {}
}
