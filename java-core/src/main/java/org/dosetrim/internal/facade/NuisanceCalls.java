package org.dosetrim.internal.facade;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dosetrim.Dosetrim;
import org.dosetrim.Nuisances;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.arrow.NuisanceFile;
import org.dosetrim.internal.audit.Audit;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.audit.DimensionCheck;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.io.ColumnType;
import org.dosetrim.internal.io.Layouts;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.passes.WorkingRows;
import org.dosetrim.internal.report.Description;
import org.dosetrim.internal.text.Value;

/** The calls that describe, check and copy the wrappers' files of nuisances. */
final class NuisanceCalls {
  private static final int REMEMBERED = 4;

  /** Of the nuisances that were used last, so that a follow-up need not learn it again. */
  private static final Map<Value, SoftReference<Learnt>> LEARNT = new LinkedHashMap<>();

  private NuisanceCalls() {}

  /** A wrapper's own file comes with the checksum of its audit, and never changes. */
  static Nuisances nuisances(Value call, Caller caller) {
    return open(call.get("nuisances"), caller);
  }

  /** From no source, one, or a list of them. */
  static List<Nuisances> openEach(Value sources, Caller caller) {
    return sources.items().stream().map(source -> open(source, caller)).toList();
  }

  static Nuisances open(Value source, Caller caller) {
    source.withKeys("path", "layout", "checksum");
    Long checksum = source.get("checksum").orElse(null, text -> Long.valueOf(text.text()));
    Store store = store(source, checksum != null, caller);
    return Internals.ACCESS
        .nuisances(store, checksum, checksum == null ? new Learnt() : learntOf(source))
        .withProgress(caller);
  }

  private static synchronized Learnt learntOf(Value source) {
    Value key = new Value("source", source.raw());
    Learnt learnt =
        Optional.ofNullable(LEARNT.remove(key)).map(SoftReference::get).orElseGet(Learnt::new);
    if (LEARNT.size() == REMEMBERED) {
      LEARNT.remove(LEARNT.keySet().iterator().next());
    }
    LEARNT.put(key, new SoftReference<>(learnt));
    return learnt;
  }

  private static Store store(Value source, boolean unchanging, Caller caller) {
    return source.get("layout").given()
        ? caller.rowsElsewhere(layout(source.get("layout")))
        : ArrowRows.store(source.get("path").path(), unchanging);
  }

  /** Checks what is known before any value is handed over, and gives the file's metadata. */
  static Map<String, Object> describe(Value call) {
    Layout layout = layout(call);
    Value shapes = call.get("shapes");
    double[] treatment = shapes.get(Part.TREATMENT.label()).numbers();
    long rows = treatment.length == 0 ? 1 : (long) treatment[0];
    for (Part part : new TreeSet<>(layout.parts())) {
      long[] shape = shapes.get(part.label()).items().stream().mapToLong(Value::whole).toArray();
      DimensionCheck.check(part, shape, rows, layout.grid().size());
    }
    return header(layout, rows);
  }

  static Layout layout(Value call) {
    call.withKeys(
        Stream.concat(NuisanceFile.keys().stream(), Stream.of("shapes", "covariates"))
            .toArray(String[]::new));
    return Layouts.decode(
        call, part -> call.get("shapes").get(part.label()).given(), call.get("covariates").texts());
  }

  static Map<String, Object> header(Layout layout, long rows) {
    Map<String, Object> header = Layouts.encode(layout);
    header.putAll(
        Value.map(
            "rows", rows,
            "heading", Description.ofNuisances(layout, rows),
            "columns", ColumnType.of(layout).stream().map(ColumnType::encode).toList(),
            "covariates", layout.covariates(),
            "metadata", Layouts.metadata(layout)));
    return header;
  }

  /** Checks every value of a wrapper's own rows. */
  static Map<String, Object> audit(Value call, Caller caller) {
    return store(call.withKeys("path", "layout"), true, caller)
        .open(null, caller, NuisanceCalls::audit);
  }

  static Map<String, Object> audit(Runner runner) {
    long checksum = Audit.check(runner);

    Map<String, Object> header =
        header(runner.layout(), DataSummary.of(WorkingRows.of(runner)).rows());
    header.put("checksum", Long.toString(checksum));

    return header;
  }

  /** Checks a user's file, and copies it in the one form that the wrappers read. */
  static Map<String, Object> load(Value call, Caller caller) {
    Store file = ArrowRows.store(call.withKeys("path", "target").get("path").path(), false);
    return file.open(
        null,
        caller,
        rows -> {
          Map<String, Object> header = audit(rows);
          try {
            ArrowRows.write(rows, call.get("target").path());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return header;
        });
  }

  static Map<String, Object> save(Value call, Caller caller) {
    Dosetrim.writeNuisances(
        nuisances(call.withKeys("nuisances", "path"), caller), call.get("path").path());
    return Map.of();
  }
}
