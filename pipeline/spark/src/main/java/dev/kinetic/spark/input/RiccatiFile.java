package dev.kinetic.spark.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.kinetic.core.InputException;
import dev.kinetic.core.riccati.Riccati;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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

  private final String name;
  private final JsonNode root;

  /** Parses an object with the matrices A, B, Q and R, or a list of such objects. */
  public RiccatiFile(UserFile file) {
    name = file.name();
    try {
      root = JSON.readTree(file.readText(MAX_BYTES).replace('\u00A0', ' ').replace('−', '-'));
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

  /** The solution of each equation in the file. */
  public List<Riccati.Solution> solve() {
    List<Riccati.Solution> solutions = new ArrayList<>();
    for (JsonNode equation : isList() ? root : List.of(root)) {
      try {
        solutions.add(solve(equation));
      } catch (InputException e) {
        String place = isList() ? ", equation " + (solutions.size() + 1) : "";
        throw new InputException(name + place + ": " + e.getMessage(), e);
      }
    }
    return solutions;
  }

  private static Riccati.Solution solve(JsonNode equation) {
    double[][] a = matrix(equation, "A", 1);
    return Riccati.solve(
        a, matrix(equation, "B", a.length), matrix(equation, "Q", 1), matrix(equation, "R", 1));
  }

  /** MATLAB writes a 1×1 matrix as a number, and a single row or column as a flat list. */
  private static double[][] matrix(JsonNode equation, String key, int rowsIfFlat) {
    JsonNode matrix = find(equation, key);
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

  private static JsonNode find(JsonNode equation, String key) {
    if (equation.has(key)) {
      return equation.get(key);
    }
    return equation.properties().stream()
        .filter(field -> Cells.trim(field.getKey()).equalsIgnoreCase(key))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException("the matrix " + key + " is missing; A, B, Q and R are needed"));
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
