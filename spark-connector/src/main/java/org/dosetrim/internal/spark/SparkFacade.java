package org.dosetrim.internal.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.dosetrim.internal.facade.Facade;

/** What {@code dosetrim.spark} calls in the driver's JVM. */
public final class SparkFacade {
  private SparkFacade() {}

  /** Answers the facade's "columns" message here, so that no second JVM need start. */
  public static String columns(String message) {
    return Facade.callHere(message);
  }

  /**
   * Answers one of the facade's messages that ask for an estimate.
   *
   * @param rows a column of doubles, longs or arrays of doubles for each part that the message
   *     names
   */
  public static String estimate(String message, Dataset<Row> rows) {
    return Facade.estimateWith(message, layout -> new SparkRunner(rows, layout));
  }
}
