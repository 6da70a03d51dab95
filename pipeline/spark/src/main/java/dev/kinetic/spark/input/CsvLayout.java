package dev.kinetic.spark.input;

import java.io.Serializable;
import java.util.List;

/**
 * How one CSV file is written.
 *
 * @param headerLine the line of the header, from 1
 * @param linesAbove the lines above the first row of data: the header, and any title or units
 * @param isHeaderGiven whether the names come from the scenario, and not from the file
 */
record CsvLayout(
    String file,
    String charset,
    char delimiter,
    Numbers numbers,
    int headerLine,
    int linesAbove,
    List<String> header,
    boolean isHeaderGiven)
    implements Serializable {

  String headerPlace() {
    return isHeaderGiven ? file + ", with simulation.initial.header" : file + ", row " + headerLine;
  }

  List<String> warnings() {
    return linesAbove == headerLine
        ? List.of()
        : List.of(
            file
                + ", row "
                + linesAbove
                + ": this row of units is passed over, and nothing is converted");
  }

  /** How a message speaks of the header's length. */
  String headerSize() {
    return (isHeaderGiven ? "simulation.initial.header" : "the header") + " has " + header.size();
  }
}
