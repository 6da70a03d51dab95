package dev.kinetic.spark.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Typography;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads Riccati equations from JSON, as Python, MATLAB and people write it. */
public final class RiccatiFile {
  private static final int MAX_BYTES = 32 << 20;

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS,
              JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /**
   * The matrices of one equation, as rows.
   *
   * @param place the file, and the equation's number in a list
   * @param n the cross term, which is zero if the file has none
   */
  @SuppressWarnings("ArrayRecordComponent") // The arrays are new, and belong to the caller.
  public record Equation(
      String place, double[][] a, double[][] b, double[][] q, double[][] r, double[][] n) {}

  private final String name;
  private final JsonNode root;

  /** Parses an object with the matrices A, B, Q and R, or a list of such objects. */
  public RiccatiFile(UserFile file) {
    name = file.name();
    try {
      root = JSON.readTree(Typography.plainMinus(file.readText(MAX_BYTES).replace('\u00A0', ' ')));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place = at == null ? "" : ", line " + at.getLineNr() + ", column " + at.getColumnNr();
      String problem =
          e.getOriginalMessage()
              .replaceFirst("(?s) \\((start marker|for \\w+ starting|bound as).*", "");
      throw new InputException(name + place + ": not valid JSON: " + problem, e);
    }
    if (root.isEmpty()) {
      throw new InputException(name + " must hold a JSON object with the matrices A, B, Q and R");
    }
  }

  public boolean isList() {
    return root.isArray();
  }

  public List<Equation> equations() {
    List<Equation> equations = new ArrayList<>();
    for (JsonNode equation : isList() ? root : List.of(root)) {
      String place = name + (isList() ? ", equation " + (equations.size() + 1) : "");
      try {
        equations.add(equation(place, equation));
      } catch (InputException e) {
        throw new InputException(place + ": " + e.getMessage(), e);
      }
    }
    return equations;
  }

  private static Equation equation(String place, JsonNode equation) {
    double[][] a = matrix(equation, "A", 1);
    double[][] b = matrix(equation, "B", a.length);
    refuseDescriptor(equation, a.length);
    return new Equation(
        place, a, b, matrix(equation, "Q", 1), matrix(equation, "R", 1), crossTerm(equation, b));
  }

  /** MATLAB's dlqr calls it N. Its idare, and SciPy, call it S. */
  private static double[][] crossTerm(JsonNode equation, double[][] b) {
    List<String> names = Stream.of("N", "S").filter(key -> holdsMatrix(equation, key)).toList();
    if (names.size() > 1) {
      throw new InputException("N and S are two names for the cross term; give one");
    }
    return names.isEmpty()
        ? new double[b.length][b.length == 0 ? 0 : b[0].length]
        : matrix(equation, names.get(0), b.length);
  }

  /** MATLAB writes [] for none. A number under a small n is the count of states, unless A is a. */
  private static boolean holdsMatrix(JsonNode equation, String key) {
    boolean isNamedAsMatrix = equation.has(key) || !equation.has("A");
    return find(equation, key)
        .filter(value -> value.isArray() ? !value.isEmpty() : isNamedAsMatrix && !value.isNull())
        .isPresent();
  }

  private static void refuseDescriptor(JsonNode equation, int states) {
    if (!holdsMatrix(equation, "E")) {
      return;
    }
    double[][] identity = new double[states][states];
    for (int i = 0; i < states; i++) {
      identity[i][i] = 1;
    }
    if (!Arrays.deepEquals(matrix(equation, "E", 1), identity)) {
      throw new InputException(
          "the matrix E must be the identity, or left out. If it is invertible, give E⁻¹A and E⁻¹B"
              + " as A and B: K is the same, and X comes back as E'XE");
    }
  }

  /** MATLAB writes a 1×1 matrix as a number, and a single row or column as a flat list. */
  private static double[][] matrix(JsonNode equation, String key, int rowsIfFlat) {
    JsonNode matrix =
        find(equation, key)
            .orElseThrow(
                () ->
                    new InputException(
                        "the matrix " + key + " is missing; A, B, Q and R are needed"));
    if (!matrix.isArray()) {
      return new double[][] {{number(matrix, key, 0, 0)}};
    }
    boolean isRow = rowsIfFlat == 1 && !matrix.isEmpty() && !matrix.get(0).isArray();
    List<double[]> rows = new ArrayList<>();
    for (JsonNode row : isRow ? List.of(matrix) : matrix) {
      double[] values = new double[row.isArray() ? row.size() : 1];
      for (int column = 0; column < values.length; column++) {
        values[column] = number(row.isArray() ? row.get(column) : row, key, rows.size(), column);
      }
      rows.add(values);
    }
    return rows.toArray(double[][]::new);
  }

  private static Optional<JsonNode> find(JsonNode equation, String key) {
    if (equation.has(key)) {
      return Optional.of(equation.get(key));
    }
    return equation.properties().stream()
        .filter(field -> Cells.trim(field.getKey()).equalsIgnoreCase(key))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private static double number(JsonNode cell, String key, int row, int column) {
    try {
      if (cell.isNumber() && Double.isFinite(cell.doubleValue())) {
        return cell.doubleValue();
      }
      return Numbers.DECIMAL_POINT.parse(cell.isValueNode() ? cell.asText() : cell.toString());
    } catch (InputException e) {
      throw new InputException(
          key + ", row " + (row + 1) + ", column " + (column + 1) + ": " + e.getMessage(), e);
    }
  }
}
