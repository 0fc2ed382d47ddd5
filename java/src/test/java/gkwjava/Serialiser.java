package gkwjava;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** The two ways in which an object travels. */
enum Serialiser {
  JAVA {
    @Override
    byte[] write(Object value) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
      }
      return bytes.toByteArray();
    }

    @Override
    Object read(byte[] bytes) throws IOException, ClassNotFoundException {
      return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }
  },

  /** Kryo as Spark sets it up: it copies fields, and calls no constructor. */
  KRYO {
    @Override
    byte[] write(Object value) {
      Output out = new Output(1024, -1);
      kryo().writeClassAndObject(out, value);
      return out.toBytes();
    }

    @Override
    Object read(byte[] bytes) {
      return kryo().readClassAndObject(new Input(bytes));
    }

    private Kryo kryo() {
      Kryo kryo = new Kryo();
      kryo.setInstantiatorStrategy(new StdInstantiatorStrategy());
      return kryo;
    }
  };

  abstract byte[] write(Object value) throws IOException;

  abstract Object read(byte[] bytes) throws IOException, ClassNotFoundException;

  /** Returns the copy that arrives. */
  @SuppressWarnings("unchecked")
  <T> T travel(T value) {
    try {
      return (T) read(write(value));
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
