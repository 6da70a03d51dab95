package dev.kinetic.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What one command printed, and its exit code. */
public record Outcome(int code, String out, String err) {
  public static final Path HOME = Path.of(System.getProperty("kinetic.home"));

  /** Runs a command in this JVM. A collection stands for the arguments that it holds. */
  public static Outcome kinetic(Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int code =
        Kinetic.run(
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            words(List.of(arguments)).toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  private static Stream<String> words(Object argument) {
    return argument instanceof Collection<?> many
        ? many.stream().flatMap(Outcome::words)
        : Stream.of(argument.toString());
  }

  public static Path shipped(String scenario) {
    return HOME.resolve("conf/" + scenario + ".conf");
  }

  public Outcome succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  /** The message of a refusal, which has exit code 2, no results and no stack trace. */
  public String refusal() {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).contains("kinetic: ").doesNotContain("\tat ", "Exception");
    return err;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeded().out);
  }

  /** The rows of a CSV text without quotes, by the names in its header. */
  static List<Map<String, String>> rows(String csv) {
    List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] line : lines.subList(1, lines.size())) {
      assertThat(line).hasSameSizeAs(lines.get(0));
      Map<String, String> row = new LinkedHashMap<>();
      for (int column = 0; column < line.length; column++) {
        row.put(lines.get(0)[column], line[column]);
      }
      rows.add(row);
    }
    return rows;
  }
}
