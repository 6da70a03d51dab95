package dev.kinetic.spark.train;

import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import dev.kinetic.spark.train.Candidate.Result;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.List;

/** Writes the tables {@code curve} and {@code ranking} of a network. */
record TrainingTables(Storage storage, Draft draft, Score score) {
  void writeCurves(List<Result> results) {
    List<Column> columns =
        Column.list()
            .ints("candidate", "epoch")
            .doubles("learning_rate", score.trainColumn, score.validationColumn, score.besideColumn)
            .build();
    Tables.write(
        storage,
        Tables.part(draft.path("curve"), 0),
        columns,
        table -> results.forEach(result -> putCurve(table, result)));
  }

  void writeRanking(List<Result> ranking) {
    List<Column> columns =
        Column.list()
            .ints("rank", "candidate")
            .strings("layers")
            .ints("parameters", "epochs", "best_epoch")
            .doubles(score.validationColumn, score.besideColumn)
            .build();
    Tables.write(
        storage, Tables.part(draft.path("ranking"), 0), columns, table -> putRanks(table, ranking));
  }

  private static void putCurve(TableWriter table, Result result) {
    for (Point point : result.curve()) {
      table.putLong(result.number()).putLong(point.epoch()).putDouble(point.learningRate());
      table.putDouble(point.train()).putDouble(point.validation());
      table.putDouble(point.beside()).endRow();
    }
  }

  private static void putRanks(TableWriter table, List<Result> ranking) {
    int rank = 1;
    for (Result result : ranking) {
      LayerStack stack = result.network().stack();
      table.putLong(rank++).putLong(result.number()).putString(stack.describe());
      int extra = result.network() instanceof Policy policy ? policy.schedule().size() : 0;
      table.putLong(stack.parameters().length + extra);
      table.putLong(result.last().epoch()).putLong(result.best().epoch());
      table.putDouble(result.best().validation()).putDouble(result.best().beside());
      table.endRow();
    }
  }
}
