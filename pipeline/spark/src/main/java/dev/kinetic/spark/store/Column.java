package dev.kinetic.spark.store;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/** A column of a table. It never holds a null. */
public record Column(String name, Type type) implements Serializable {
  /** The types that tables use. */
  public enum Type {
    INT,
    LONG,
    DOUBLE,
    STRING
  }

  public static Builder list() {
    return new Builder();
  }

  /** Lists columns in order: {@code Column.list().longs("id").numbered("x", 3).build()}. */
  public static final class Builder {
    private final List<Column> columns = new ArrayList<>();

    private Builder() {}

    public Builder ints(String... names) {
      return add(Type.INT, names);
    }

    public Builder longs(String... names) {
      return add(Type.LONG, names);
    }

    public Builder doubles(String... names) {
      return add(Type.DOUBLE, names);
    }

    public Builder strings(String... names) {
      return add(Type.STRING, names);
    }

    /** The double columns prefix1, prefix2 and so on. */
    public Builder numbered(String prefix, int count) {
      for (int i = 1; i <= count; i++) {
        doubles(prefix + i);
      }
      return this;
    }

    public List<Column> build() {
      return List.copyOf(columns);
    }

    private Builder add(Type type, String... names) {
      for (String name : names) {
        columns.add(new Column(name, type));
      }
      return this;
    }
  }

  PrimitiveType toParquet() {
    return switch (type) {
      case INT -> Types.required(PrimitiveTypeName.INT32).named(name);
      case LONG -> Types.required(PrimitiveTypeName.INT64).named(name);
      case DOUBLE -> Types.required(PrimitiveTypeName.DOUBLE).named(name);
      case STRING ->
          Types.required(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
    };
  }

  static Column of(PrimitiveType field) {
    return new Column(
        field.getName(),
        switch (field.getPrimitiveTypeName()) {
          case INT32 -> Type.INT;
          case INT64 -> Type.LONG;
          case DOUBLE -> Type.DOUBLE;
          case BINARY -> Type.STRING;
          default -> throw new IllegalArgumentException("no table of Kinetic's has " + field);
        });
  }
}
