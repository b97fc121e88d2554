package org.partita.spark.internal;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.partita.api.BadInputException;

/** The context that a run's tasks share. It is broadcast once, and read once in each process. */
record SharedContext(Broadcast<byte[][]> broadcast) implements Serializable {
  /** Arrays are compared by identity, and an entry lasts as long as Spark keeps the broadcast. */
  private static final Map<byte[][], Object> READ = new WeakHashMap<>();

  static SharedContext send(JavaSparkContext spark, Object context) {
    try {
      byte[][] bytes = Bytes.of(context);
      synchronized (READ) {
        // A local master runs tasks in this process, where they need no copy.
        READ.put(bytes, context);
      }
      return new SharedContext(spark.broadcast(bytes));
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "The run could not be sent to Spark's executors ("
              + Failures.reason(e)
              + "). A model of your own, and each part that a Guice module replaces, must be serializable.",
          e);
    }
  }

  Object value() throws IOException, ClassNotFoundException {
    byte[][] bytes = broadcast.value();
    synchronized (READ) {
      Object context = READ.get(bytes);
      if (context == null) {
        try (ObjectInputStream in = Bytes.reader(bytes)) {
          context = in.readObject();
        }
        READ.put(bytes, context);
      }
      return context;
    }
  }
}
