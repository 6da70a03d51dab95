package dev.kinetic.spark.input;

import java.util.List;
import java.util.regex.Pattern;

/** Tells the row of units that instruments and spreadsheets put under a header. */
final class Units {
  /** Brackets around a number are an accountant's minus, or a list. */
  private static final Pattern BRACKETED = Pattern.compile("[\\[(](?![-+]?\\.?\\d).*[\\])]");

  private static final String GAP = "[-–—]*";
  private static final Pattern PRODUCT_SIGN = Pattern.compile("[\\s/*·]+");
  private static final Pattern POWER = Pattern.compile("(?<=\\D)(\\^?-?\\d|⁻?[¹²³])$");

  /** A list, since any short word might as well be the name of an agent whose numbers are lost. */
  private static final Pattern UNIT =
      Pattern.compile(
          GAP
              + "|%|°[CF]?|[kcdmµμunpfM]?(m|s|g|rad|N|J|K|Pa|Hz|V|W|eV|mol)|Å|h|min|ft|in|px|BL"
              + "|(?i:a\\.?u\\.?|(kilo|centi|milli|micro)?(met(er|re)|sec(ond)?|gram)s?"
              + "|(pixel|deg(ree)?|radian|micron|frame|unit)s?|unitless|dimensionless)");

  private Units() {}

  /**
   * Whether a row holds units. Dashes may also stand for lost numbers, so they count only where no
   * cell names an agent.
   *
   * @param needed those of its cells that stand where the agents have their numbers
   */
  static boolean fill(List<String> row, List<String> needed) {
    boolean hasOnlyGaps = needed.stream().allMatch(cell -> cell.matches(GAP));
    return !String.join("", needed).isEmpty()
        && (hasOnlyGaps ? row : needed).stream().allMatch(Units::isUnit)
        && row.stream().noneMatch(CsvDetector::isNumber);
  }

  private static boolean isUnit(String cell) {
    return BRACKETED.matcher(cell).matches()
        || PRODUCT_SIGN
            .splitAsStream(cell.replaceAll("^[\\[(]?1/|[\\])]$", ""))
            .allMatch(factor -> UNIT.matcher(POWER.matcher(factor).replaceFirst("")).matches());
  }
}
