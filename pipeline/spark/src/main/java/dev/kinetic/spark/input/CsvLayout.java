package dev.kinetic.spark.input;

import java.io.Serializable;
import java.util.List;

/**
 * How one CSV file is written.
 *
 * @param headerLine the line of the header, from 1
 * @param linesAbove the lines above the first row of data: the header, and any title or units
 * @param headerKey the scenario's key that gives the names, or empty if the file does
 */
record CsvLayout(
    String file,
    String charset,
    char delimiter,
    Numbers numbers,
    int headerLine,
    int linesAbove,
    List<String> header,
    String headerKey)
    implements Serializable {

  String headerPlace() {
    return headerKey.isEmpty() ? file + ", row " + headerLine : file + ", with " + headerKey;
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
    return (headerKey.isEmpty() ? "the header" : headerKey) + " has " + header.size();
  }
}
