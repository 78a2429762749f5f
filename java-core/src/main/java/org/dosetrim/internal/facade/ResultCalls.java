package org.dosetrim.internal.facade;

import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.Dosetrim;
import org.dosetrim.InputException;
import org.dosetrim.Result;
import org.dosetrim.Table;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.handover.Scratch;
import org.dosetrim.internal.io.ColumnType;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** The calls on a result, which the wrapper keeps as {@link Internals#encode} gave it. */
final class ResultCalls {
  private static final int INFLUENCE_BATCH_NUMBERS = 1 << 16;

  private ResultCalls() {}

  static Map<String, Object> encode(Result result) {
    Map<String, Object> reply = Internals.ACCESS.encode(result);
    reply.put("types", ((Columns) result.columns()).types());
    return reply;
  }

  static Map<String, Object> encode(Table table) {
    Columns columns = (Columns) table;
    return Value.map(
        "table", columns.encode(),
        "types", columns.types(),
        "about", Value.map("levels", columns.labels().levels(), "grid", columns.labels().grid()),
        "notices", Notice.encode(columns.notices()));
  }

  /** The call's result, with its nuisances if the call names any. */
  static Result result(Value call, Caller caller, String... otherKeys) {
    call.withKeys(
        Stream.concat(Stream.of("result", "nuisances"), Stream.of(otherKeys))
            .toArray(String[]::new));
    return Internals.ACCESS.decode(
        call.get("result"), NuisanceCalls.openEach(call.get("nuisances"), caller));
  }

  static Map<String, Object> compare(Value call, Caller caller) {
    Result result = result(call, caller, "at", "reference");
    Labels labels = Labels.decode(call.get("result").get("about"));
    double reference =
        call.get("reference").given()
            ? labels.dose(call.get("reference"))
            : Dosetrim.compareDoses(result).numbers("reference")[0];
    return encode(
        call.get("at").given()
            ? Dosetrim.compareDoses(result, reference, labels.doses(call.get("at")))
            : Dosetrim.compareDoses(result, reference));
  }

  static Map<String, Object> pool(Value call) {
    List<Result> results =
        call.withKeys("results").get("results").items().stream()
            .map(stored -> Internals.ACCESS.decode(stored, List.of()))
            .toList();
    Result pooled = Dosetrim.poolResults(results);
    // The results' own notices were raised when they were made.
    List<Notice> notices = new ArrayList<>(Internals.ACCESS.notices(pooled));
    results.forEach(
        result -> Internals.ACCESS.notices(result).forEach(own -> notices.removeIf(own::repeats)));
    Map<String, Object> reply = encode(pooled);
    reply.put("notices", Notice.encode(notices));
    return reply;
  }

  static Map<String, Object> compareGroups(Value call, Caller caller) {
    Result result = result(call, caller, "reference");
    Value reference = call.get("reference");
    return encode(
        reference.given()
            ? Dosetrim.compareGroups(result, reference.single("one group").labels().get(0))
            : Dosetrim.compareGroups(result));
  }

  static Map<String, Object> confounding(Value call, Caller caller) {
    Result result = result(call, caller, "outcome_share", "dose_share", "correlation", "benchmark");
    Value outcomeShare = call.get("outcome_share");
    Value doseShare = call.get("dose_share");
    double correlation =
        call.get("correlation").orElse(Strength.DEFAULT.correlation(), Value::number);
    if (!call.get("benchmark").given()) {
      return encode(
          Dosetrim.confoundingBounds(
              result,
              outcomeShare.orElse(Strength.DEFAULT.outcomeShare(), Value::number),
              doseShare.orElse(Strength.DEFAULT.doseShare(), Value::number),
              correlation));
    }
    if (outcomeShare.given() || doseShare.given()) {
      throw new InputException(
          "`benchmark` sets `outcome_share` and `dose_share`. Give it or them, not both.");
    }
    call.get("benchmark").items().forEach(ResultCalls::checkBenchmark);
    return encode(
        Dosetrim.confoundingBounds(
            result, NuisanceCalls.openEach(call.get("benchmark"), caller), correlation));
  }

  private static void checkBenchmark(Value source) {
    if (source.get("layout").given()) {
      throw new InputException(
          "`benchmark` is matched to the result row by row, and rows on Spark have no order. Give `outcome_share` and `dose_share` instead.");
    }
    Path file = source.get("path").path();
    if (Files.notExists(file)) {
      throw Text.error(
          "`benchmark` is '%s', which is no file of nuisances. To benchmark against a covariate, give the cross_fit of the same rows without it.",
          file.getFileName());
    }
  }

  /** A table with a row for each covariate, and under "shown" what a picture calls each row's. */
  static Map<String, Object> withShownNames(Value call, Table table) {
    Map<String, Object> reply = encode(table);
    reply.put(
        "shown",
        ColumnLabels.decode(call.get("result").get("about").get("column_labels"))
            .of(table.text("covariate")));
    return reply;
  }

  static Map<String, Object> predict(Value call, Caller caller) {
    Result result = result(call, caller, "at");
    Result moved =
        Dosetrim.predict(
            result, Labels.decode(call.get("result").get("about")).doses(call.get("at")));
    Map<String, Object> reply = encode(moved.columns());
    reply.put("notices", Notice.encode(Internals.ACCESS.notices(moved)));
    return reply;
  }

  static Map<String, Object> influence(Value call, Caller caller) {
    Result result = result(call, caller, "target");
    int doses = result.columns().size();
    DoubleBuffer batch = DoubleBuffer.allocate(INFLUENCE_BATCH_NUMBERS / doses * doses);
    return Scratch.write(
        call.get("target").path(),
        List.of(ColumnType.lists("influence", doses)),
        Map.of(),
        batches -> {
          result.influence(
              values -> {
                if (!batch.put(values).hasRemaining()) {
                  batches.accept(batch.clear().capacity() / doses, List.of(batch.array()));
                }
              });
          batches.accept(batch.position() / doses, List.of(batch.array()));
        });
  }

  static Map<String, Object> write(Value call, Caller caller) {
    Dosetrim.writeResult(result(call, caller, "path"), call.get("path").path());
    return Map.of();
  }
}
