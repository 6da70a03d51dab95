package dev.kinetic.spark.simulate;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Passes a shuffle's keys and parcels straight to and from its files. Java's serializer would read
 * them with one system call for each kilobyte.
 */
final class ParcelSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Stands where a parcel's length would. */
  private static final int KEY = -1;

  @Override
  public SerializerInstance newInstance() {
    return new Streams();
  }

  /** Scala declares no checked exceptions, and Spark knows a stream's end by the type of one. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
  private static <T> T undeclared(IOException e) {
    return ExceptionUtils.rethrow(e);
  }

  private static final class Writer extends SerializationStream {
    private final DataOutputStream out;

    Writer(OutputStream out) {
      this.out = new DataOutputStream(out);
    }

    @Override
    public <T> SerializationStream writeObject(T value, ClassTag<T> unused) {
      try {
        if (value instanceof byte[] parcel) {
          out.writeInt(parcel.length);
          out.write(parcel);
        } else {
          out.writeInt(KEY);
          out.writeInt((Integer) value);
        }
        return this;
      } catch (IOException e) {
        return undeclared(e);
      }
    }

    @Override
    public void flush() {
      try {
        out.flush();
      } catch (IOException e) {
        undeclared(e);
      }
    }

    @Override
    public void close() {
      IOUtils.closeQuietly(out, ParcelSerializer::undeclared);
    }
  }

  private static final class Reader extends DeserializationStream {
    private final DataInputStream in;

    /** The small buffer serves the heads, and a parcel goes past it. */
    Reader(InputStream in) {
      this.in = new DataInputStream(new BufferedInputStream(in, 64));
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T readObject(ClassTag<T> unused) {
      try {
        int length = in.readInt();
        return (T) (length == KEY ? in.readInt() : IOUtils.readFully(in, length));
      } catch (IOException e) {
        return undeclared(e);
      }
    }

    @Override
    public void close() {
      IOUtils.closeQuietly(in, ParcelSerializer::undeclared);
    }
  }

  /** A shuffle uses only the streams. */
  private static final class Streams extends SerializerInstance {
    @Override
    public SerializationStream serializeStream(OutputStream out) {
      return new Writer(out);
    }

    @Override
    public DeserializationStream deserializeStream(InputStream in) {
      return new Reader(in);
    }

    @Override
    public <T> ByteBuffer serialize(T value, ClassTag<T> tag) {
      throw new UnsupportedOperationException();
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassTag<T> tag) {
      throw new UnsupportedOperationException();
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> tag) {
      throw new UnsupportedOperationException();
    }
  }
}
