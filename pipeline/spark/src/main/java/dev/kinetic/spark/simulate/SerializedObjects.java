package dev.kinetic.spark.simulate;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/** Objects as bytes, which is all that a shuffle of parcels carries. */
final class SerializedObjects {
  private SerializedObjects() {}

  static byte[] of(Serializable value) {
    return SerializationUtils.serialize(value);
  }

  /** The stream is opened here, and so finds classes with the application's class loader. */
  static <T> T open(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("a task's result cannot be read", e);
    }
  }
}
