package dev.kinetic.spark.simulate;

import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;

/** Kryo, in the mode that copies whole arrays, where Java's serializer takes each number. */
final class ParcelSerializer extends KryoSerializer {
  private static final long serialVersionUID = 2L;

  ParcelSerializer() {
    super(
        new SparkConf(false)
            .set("spark.kryo.unsafe", "true")
            .set("spark.kryo.referenceTracking", "false"));
  }

  /** Or else Spark would copy all parcels into pages of memory, to sort them there. */
  @Override
  public boolean supportsRelocationOfSerializedObjects() {
    return false;
  }
}
