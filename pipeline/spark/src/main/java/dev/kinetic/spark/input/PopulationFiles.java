package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The files of a user's population, with their headers checked, and cut into pieces. The cut
 * follows from their sizes alone: a cluster may have no executors yet when it is made.
 */
final class PopulationFiles {
  private static final int FILES_PREVIEWED = 4;
  private static final int ROWS_PREVIEWED = 20_000;
  private static final long SMALLEST_PIECE = 2 << 20;
  private static final long LARGEST_PIECE = 32 << 20;

  /** Between those sizes, so many pieces occupy a cluster and cost one machine little. */
  private static final int USUAL_PIECES = 64;

  /** Opening a file takes about as long as reading so many bytes. */
  private static final long BYTES_PER_OPEN = 128 << 10;

  /** A file whose rows may be wanted. */
  record Chosen(FileStatus status, AgentColumns columns, List<Stretch> stretches) {}

  private final List<Chosen> chosen = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final int filesFound;
  private final long pieceBytes;

  PopulationFiles(Storage storage, String location, WantedAgents wanted) {
    List<SourceFile> files = Folders.filesOf(storage, root(storage, location));
    filesFound = files.size();
    pieceBytes = pieceBytes(files.stream().mapToLong(file -> file.status().getLen()).sum());
    Set<String> ruledOut = new LinkedHashSet<>();
    for (SourceFile file : files) {
      if (file.status().getLen() == 0 && !wanted.reading().header().isEmpty()) {
        continue;
      }
      Table table = table(storage, file, wanted);
      Consumer<String> once = chosen.isEmpty() && ruledOut.isEmpty() ? warnings::add : w -> {};
      AgentColumns columns = AgentColumns.of(wanted, table, file.pathColumns(), once);
      if (columns.isRuledOutByPath()) {
        ruledOut.add(file.pathColumns().toString().replaceAll("^\\{|}$", ""));
      } else {
        chosen.add(new Chosen(file.status(), columns, table.cut(pieceBytes)));
        requireSameColumns(chosen.get(0), chosen.get(chosen.size() - 1));
      }
    }
    if (chosen.isEmpty()) {
      throw new InputException(
          ruledOut.isEmpty()
              ? location + " holds no file with rows"
              : (location + ": " + wanted.key("where") + " keeps no file; they have ")
                  + Census.show(ruledOut));
    }
  }

  static long pieceBytes(long totalBytes) {
    return Math.max(SMALLEST_PIECE, Math.min(LARGEST_PIECE, totalBytes / USUAL_PIECES + 1));
  }

  static FileStatus status(Storage storage, Path path) {
    try {
      return storage.fileSystem(path).getFileStatus(path);
    } catch (IOException | IllegalArgumentException e) {
      throw Faults.cannotRead(path, e);
    }
  }

  List<Chosen> chosen() {
    return chosen;
  }

  /** Those of the first file. The others have the same, perhaps in other places. */
  AgentColumns columns() {
    return chosen.get(0).columns;
  }

  int filesFound() {
    return filesFound;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Refuses what the first rows of the first files show to be wrong, without Spark. */
  void preview(Storage storage, String location) {
    List<Census> heads = new ArrayList<>();
    for (Piece file :
        pieces().stream().map(Piece::whole).distinct().limit(FILES_PREVIEWED).toList()) {
      heads.add(Census.of(storage, file, ROWS_PREVIEWED));
      Census.sum(heads).refuseSeveralFrames(location);
      double[] row = new double[file.columns().row().size()];
      try (AgentRows rows = file.open(storage)) {
        for (int count = 0; count < ROWS_PREVIEWED && rows.nextRow(); count++) {
          if (rows.isKept() && !rows.isSkipped()) {
            rows.readRow(row);
          }
        }
      }
    }
  }

  List<Piece> pieces() {
    return chosen.stream()
        .flatMap(file -> file.stretches.stream().map(s -> new Piece(s, file.columns, 0, 0)))
        .toList();
  }

  /** How many tasks the work is worth. Small files share one. */
  int tasks() {
    long work = chosen.stream().mapToLong(file -> file.status.getLen() + BYTES_PER_OPEN).sum();
    return Math.toIntExact((work + pieceBytes - 1) / pieceBytes);
  }

  private static FileStatus root(Storage storage, String location) {
    String name = new UserFile(location).name();
    try {
      // Like the scenario that names it, a file with no scheme is local whatever Hadoop's default.
      Path path = UserFile.hasScheme(name) ? new Path(name) : new Path(new File(name).toURI());
      return storage.fileSystem(path).getFileStatus(path);
    } catch (IOException | IllegalArgumentException e) {
      throw Faults.cannotRead(name, e);
    }
  }

  private static Table table(Storage storage, SourceFile source, WantedAgents wanted) {
    FileStatus file = source.status();
    byte[] head = CsvTable.head(storage, file.getPath());
    List<String> header = wanted.reading().header();
    String name = Storage.show(file.getPath());
    // A header may start with PARENT, but no text has a zero byte.
    if (TextEncoding.startsWith(head, "PARE") && ArrayUtils.contains(head, (byte) 0)) {
      throw new InputException(name + " is encrypted Parquet; save it without encryption");
    }
    if (!TextEncoding.startsWith(head, "PAR1")) {
      return SectionTable.of(storage, source, head, wanted)
          .orElseGet(
              () -> new CsvTable(file, CsvDetector.detect(name, head, wanted.columns(), header)));
    }
    if (!header.isEmpty()) {
      throw new InputException(
          (name + " is Parquet, which names its own columns; set " + wanted.key("header"))
              + (" = null, and rename them with " + wanted.key("columns")));
    }
    return ParquetTable.open(storage, file.getPath(), wanted.columns());
  }

  /** A column that only some files have is more likely lost than left out on purpose. */
  private static void requireSameColumns(Chosen one, Chosen other) {
    List<String> names = one.columns.wanted().shape().rowNames();
    for (int column = 0; column <= names.size(); column++) {
      if (has(one, column) != has(other, column)) {
        throw new InputException(
            ("only one of " + Storage.show(one.status.getPath()) + " and ")
                + (Storage.show(other.status.getPath()) + " has a column ")
                + (column < names.size() ? names.get(column) : "id"));
      }
    }
  }

  private static boolean has(Chosen file, int column) {
    List<Integer> row = file.columns.row();
    return column < row.size() ? row.get(column) != WantedColumns.ABSENT : file.columns.hasIds();
  }
}
