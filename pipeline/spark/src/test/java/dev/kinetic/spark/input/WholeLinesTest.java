package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeLinesTest {
  private static final Storage STORAGE = new Storage(new Configuration());

  @TempDir Path folder;

  @Test
  void stretchesOfAnySizeShareOutEveryLineWhole() throws IOException {
    String text = "a\n\nbcd\r\nefghijklm\nn\nop";
    Path file = Files.writeString(folder.resolve("a"), text);
    for (int size = 1; size <= text.length(); size++) {
      StringBuilder joined = new StringBuilder();
      for (int start = 0; start < text.length(); start += size) {
        try (InputStream lines = new WholeLines(open(file), start, start + size)) {
          joined.append(new String(lines.readAllBytes(), UTF_8));
        }
        assertThat(joined.toString()).matches("(?s).*(\n|op)");
      }
      assertThat(joined).hasToString(text);
    }
  }

  @Test
  void aStretchWithinOneLongLineStopsAtItsOwnEnd() throws IOException {
    try (FSDataInputStream in = open(Files.writeString(folder.resolve("a"), "a".repeat(99_999)))) {
      assertThat(new WholeLines(in, 10, 20).readAllBytes()).isEmpty();
      assertThat(in.getPos()).isEqualTo(20);
    }
  }

  private static FSDataInputStream open(Path file) {
    return STORAGE.open(new org.apache.hadoop.fs.Path(file.toUri()));
  }
}
