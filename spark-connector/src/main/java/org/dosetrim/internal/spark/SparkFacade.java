package org.dosetrim.internal.spark;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.dosetrim.internal.facade.Facade;

/** What {@code dosetrim.spark} calls in the driver's JVM. */
public final class SparkFacade {
  private SparkFacade() {}

  /**
   * Answers the facade's "estimate" message.
   *
   * @param rows a double, a long or an array of doubles for each part that the message names, in
   *     the order of {@link Part}
   */
  public static String estimate(String message, JavaRDD<Row> rows) {
    return Facade.estimateWith(message, layout -> new SparkRunner(rows, layout));
  }
}
