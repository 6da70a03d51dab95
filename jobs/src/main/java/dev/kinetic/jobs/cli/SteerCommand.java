package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.RunFolder;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Evaluates a run's controller for the Python package, until standard input ends. The two always
 * come from one release, so no promise covers this command.
 *
 * <p>A message is a line of JSON, and then columns of little-endian doubles. The first one out
 * names the columns of {@code agents} and of {@code pairs}. A request says which of the two it is
 * {@code of}, and its reply holds the controls or an {@code error}.
 */
@Command(name = "steer", hidden = true, description = "Serves a controller to the Python package.")
final class SteerCommand extends Subcommand {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int CHUNK = 8192;

  @Parameters(paramLabel = "DIR")
  private String location = "";

  @Option(names = "--controller", required = true)
  private String name = "";

  @Option(names = "--parameter")
  private Map<String, Double> parameters = new LinkedHashMap<>();

  @SuppressWarnings("UnusedVariable") // The launcher puts them on the class path.
  @Option(names = "--jars")
  private List<String> jars = new ArrayList<>();

  @SuppressWarnings("UnusedVariable") // It gives its settings to SparkSessions.
  @Mixin
  private SparkOptions conf = new SparkOptions();

  private final DataInputStream in = new DataInputStream(System.in);
  private final ByteBuffer chunk =
      ByteBuffer.allocate(CHUNK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);

  @Override
  public void run() {
    RunFolder folder = RunFolder.open(location, SparkSessions.hadoopConfiguration());
    ColumnControls law = new ColumnControls(ControllerOfRun.read(folder, name, parameters));
    ObjectNode layout = JSON.createObjectNode();
    layout.putPOJO("agents", law.agentColumns()).putPOJO("pairs", law.pairColumns());
    out().println(layout.putPOJO("defaults", law.defaults()));
    try {
      for (byte[] line = readLine(); line.length > 0; line = readLine()) {
        answer(law, JSON.readTree(line));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void answer(ColumnControls law, JsonNode request) throws IOException {
    boolean ofPairs = request.required("of").asText().equals("pairs");
    int rows = request.required("rows").asInt();
    List<String> names = ofPairs ? law.pairColumns() : law.agentColumns();
    double[][] columns = new double[names.size()][rows];
    for (double[] column : columns) {
      read(column);
    }
    ObjectNode reply = JSON.createObjectNode();
    double[][] controls = {};
    try {
      controls =
          ofPairs
              ? law.ofPairs(columns, warning -> reply.put("warning", warning))
              : law.ofAgents(
                  request.required("time").asDouble(Double.NaN),
                  request.hasNonNull("dt")
                      ? OptionalDouble.of(request.get("dt").asDouble(Double.NaN))
                      : OptionalDouble.empty(),
                  columns);
    } catch (InputException refusal) {
      reply.put("error", refusal.getMessage());
    }
    out().println(reply.put("columns", controls.length).put("rows", rows));
    for (double[] column : controls) {
      write(column);
    }
  }

  private byte[] readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
      line.write(next);
    }
    return line.toByteArray();
  }

  private void read(double[] column) throws IOException {
    for (int from = 0; from < column.length; from += CHUNK) {
      int count = Math.min(CHUNK, column.length - from);
      in.readFully(chunk.array(), 0, count * Double.BYTES);
      chunk.asDoubleBuffer().get(column, from, count);
    }
  }

  private void write(double[] column) {
    for (int from = 0; from < column.length; from += CHUNK) {
      int count = Math.min(CHUNK, column.length - from);
      chunk.asDoubleBuffer().put(column, from, count);
      out().write(chunk.array(), 0, count * Double.BYTES);
    }
  }
}
