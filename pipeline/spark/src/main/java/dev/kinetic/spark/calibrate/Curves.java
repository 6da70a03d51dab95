package dev.kinetic.spark.calibrate;

import dev.kinetic.spark.store.NamedRows;

/** The table that sets the recording beside the fitted model, for the report's figures. */
record Curves(NamedRows table) {

  /** The margin is half the width of the recorded value's 95% interval, or NaN. */
  void add(String kind, String name, double at, double recorded, double margin, double fitted) {
    table.put("kind", kind).put("name", name).put("at", at);
    table.put("recorded", recorded).put("margin", margin).put("fitted", fitted).endRow();
  }
}
