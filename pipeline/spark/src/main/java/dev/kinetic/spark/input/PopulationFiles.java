package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.store.Storage;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The files of a user's population: one file, or all those in a folder, in order of name. */
final class PopulationFiles {
  private static final long MAX_PIECE_BYTES = 32 << 20;

  private final Storage storage;
  private final RequiredColumns wanted;
  private final List<FileStatus> files = new ArrayList<>();

  PopulationFiles(Storage storage, String location, Shape shape) {
    this.storage = storage;
    wanted = RequiredColumns.population(shape);
    String name = new UserFile(location).name();
    try {
      // Like the scenario that names it, a file with no scheme is local whatever Hadoop's default.
      Path path = UserFile.hasScheme(name) ? new Path(name) : new Path(new File(name).toURI());
      collect(storage.fileSystem(path).getFileStatus(path));
    } catch (IOException e) {
      throw UserFile.unreadable(name, e);
    } catch (IllegalArgumentException e) {
      throw new InputException("cannot read " + name + ": " + e.getMessage(), e);
    }
    if (files.isEmpty()) {
      throw new InputException("the folder " + name + " holds no file");
    }
  }

  /** A hash that changes with the files' content, and not with their place or date. */
  String fingerprint() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (FileStatus file : files) {
      digest.update(ByteBuffer.allocate(Long.BYTES).putLong(file.getLen()).array());
      try {
        addContent(file.getPath(), digest);
      } catch (IOException e) {
        throw UserFile.unreadable(Storage.show(file.getPath()), e);
      }
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 16);
  }

  /** Reads each file's header, and cuts the files so as to occupy the given count of tasks. */
  List<Piece> cut(int tasks, Consumer<String> warnings) {
    long share = files.stream().mapToLong(FileStatus::getLen).sum() / tasks + 1;
    long pieceBytes = Math.max(CsvLayout.HEAD_BYTES, Math.min(MAX_PIECE_BYTES, share));
    List<Piece> pieces = new ArrayList<>();
    for (FileStatus file : files) {
      Consumer<String> once = pieces.isEmpty() ? warnings : warning -> {};
      try {
        pieces.addAll(cut(file, pieceBytes, once));
      } catch (IOException e) {
        throw UserFile.unreadable(Storage.show(file.getPath()), e);
      }
    }
    for (Piece piece : pieces) {
      if (piece.hasIds() != pieces.get(0).hasIds()) {
        throw new InputException(
            ("only one of " + Storage.show(pieces.get(0).file()) + " and ")
                + (Storage.show(piece.file()) + " has a column id"));
      }
    }
    return pieces;
  }

  private List<Piece> cut(FileStatus file, long pieceBytes, Consumer<String> warnings)
      throws IOException {
    String name = Storage.show(file.getPath());
    byte[] head = CsvPiece.head(storage, file.getPath());
    if (!TextEncoding.startsWith(head, "PAR1")) {
      CsvLayout layout = CsvLayout.detect(name, head, wanted);
      wanted.surplusAxis(name, layout.header()).ifPresent(warnings);
      return CsvPiece.cut(file, layout, pieceBytes);
    }
    try (ParquetFileReader reader = ParquetPiece.reader(storage, file.getPath())) {
      MessageType schema = reader.getFileMetaData().getSchema();
      List<String> header = schema.getFields().stream().map(Type::getName).toList();
      wanted.surplusAxis(name, header).ifPresent(warnings);
      List<String> columns =
          Arrays.stream(wanted.locate(name, header))
              .filter(index -> index != RequiredColumns.ABSENT)
              .mapToObj(header::get)
              .toList();
      for (String column : columns) {
        if (!ParquetCell.canRead(schema.getType(column))) {
          throw new InputException(
              (name + ", column " + column + ": must hold floats, integers, decimals or text,")
                  + (" but is " + schema.getType(column).toString().replaceAll("\\s+", " ")));
        }
      }
      boolean hasIds = columns.size() > wanted.numbers().size();
      ParquetPiece whole = new ParquetPiece(file.getPath(), columns, hasIds, 0, Integer.MAX_VALUE);
      return ParquetPiece.cut(whole, reader.getRowGroups(), pieceBytes);
    }
  }

  private void collect(FileStatus entry) throws IOException {
    if (!entry.isDirectory()) {
      files.add(entry);
      return;
    }
    FileStatus[] entries = storage.fileSystem(entry.getPath()).listStatus(entry.getPath());
    Arrays.sort(entries, Comparator.comparing(inner -> inner.getPath().getName()));
    for (FileStatus inner : entries) {
      String name = inner.getPath().getName();
      if (!name.startsWith(".") && !name.startsWith("_")) {
        collect(inner);
      }
    }
  }

  /** HDFS knows a file's checksum, which spares the driver from reading it. */
  private void addContent(Path file, MessageDigest digest) throws IOException {
    FileSystem system = storage.fileSystem(file);
    FileChecksum checksum = system.getFileChecksum(file);
    if (checksum != null) {
      digest.update(checksum.getBytes());
      return;
    }
    try (InputStream in = system.open(file)) {
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    }
  }
}
