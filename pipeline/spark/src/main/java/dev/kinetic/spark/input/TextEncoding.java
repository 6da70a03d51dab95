package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import java.nio.charset.Charset;
import java.util.Map;

/**
 * Tells a text file's encoding from its first bytes. A legacy code page is read as UTF-8: numbers
 * and names are ASCII in all of them, and any other byte becomes {@link #UNREADABLE}.
 */
final class TextEncoding {
  static final char UNREADABLE = '\uFFFD';

  /** The first bytes of files that people take for tables. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PK\3\4", "a spreadsheet or an archive",
          "\u00d0\u00cf\u0011\u00e0", "a spreadsheet",
          "\u0089HDF", "HDF5",
          "\u0093NUMPY", "a NumPy array",
          "MATLAB 5.0 MAT-file", "a MATLAB file",
          "ARROW1\0", "an Arrow or Feather file",
          "Obj\1", "Avro",
          "\u001f\u008b", "compressed with gzip",
          "(\u00b5/\u00fd", "compressed with zstd",
          "\u00fd7zXZ", "compressed with xz");

  private TextEncoding() {}

  static Charset of(String file, byte[] head) {
    OTHER_FORMATS.forEach(
        (magic, kind) -> {
          if (startsWith(head, magic)) {
            throw new InputException(file + " is " + kind + "; save it as plain text");
          }
        });
    if (startsWith(head, "\u00ff\u00fe\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(head, "\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows by the zero byte of its first, ASCII, character.
    if (startsWith(head, "\u00ff\u00fe") || (head.length > 1 && head[1] == 0)) {
      return UTF_16LE;
    }
    return startsWith(head, "\u00fe\u00ff") || startsWith(head, "\0") ? UTF_16BE : UTF_8;
  }

  /** The text without byte-order marks or DOS's end-of-file mark, and with \n between lines. */
  static String decode(String file, byte[] bytes) {
    return new String(bytes, of(file, bytes))
        .replace("\uFEFF", "")
        .replace("\u001A", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  static boolean startsWith(byte[] bytes, String magic) {
    return new String(bytes, 0, Math.min(bytes.length, magic.length()), ISO_8859_1).equals(magic);
  }
}
