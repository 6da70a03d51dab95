package dev.kinetic.spark.input;

import java.io.Serializable;
import java.util.List;

/**
 * How one CSV file is written.
 *
 * @param linesAbove the lines above the first row of data: the header, and any title
 * @param isHeaderGiven whether the names come from the scenario, and not from the file
 */
record CsvLayout(
    String file,
    String charset,
    char delimiter,
    Numbers numbers,
    int linesAbove,
    List<String> header,
    boolean isHeaderGiven)
    implements Serializable {

  String headerPlace() {
    return isHeaderGiven ? file + ", with simulation.initial.header" : file + ", row " + linesAbove;
  }

  /** How a message speaks of the header's length. */
  String headerSize() {
    return (isHeaderGiven ? "simulation.initial.header" : "the header") + " has " + header.size();
  }
}
