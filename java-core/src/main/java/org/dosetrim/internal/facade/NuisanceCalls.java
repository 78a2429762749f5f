package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.arrow.NuisanceFile;
import org.dosetrim.internal.data.Audit;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.RowSource;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.Shapes;
import org.dosetrim.internal.data.Survey;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.report.Description;

/** The calls that describe, check and copy nuisances. */
final class NuisanceCalls {
  private NuisanceCalls() {}

  /** Checks what is known before any value is handed over, and gives the file's metadata. */
  static JsonObject describe(Arguments call) {
    Layout layout = layout(call);
    Arguments shapes = call.object("shapes");
    double[] treatment = shapes.numbers(Part.TREATMENT.label());
    long rows = treatment.length == 0 ? 1 : (long) treatment[0];
    for (Part part : new TreeSet<>(layout.parts())) {
      Shapes.check(
          part,
          Arrays.stream(shapes.numbers(part.label())).mapToLong(size -> (long) size).toArray(),
          rows,
          layout.grid().size());
    }
    return header(layout, rows, List.of());
  }

  static Layout layout(Arguments call) {
    Set<Part> parts =
        Stream.of(Part.values())
            .filter(part -> call.object("shapes").has(part.label()))
            .collect(Collectors.toSet());
    NuisanceFile.Header header =
        new NuisanceFile.Header(
            call.numbers("grid"),
            call.optional("treatment_type", call::text),
            call.optional("density_shape", call::text),
            call.optional("levels", call::texts),
            call.optional("treatment_name", call::text),
            call.optional("outcome_name", call::text));
    return ArrowRows.layout(header, parts, call.texts("covariates"));
  }

  static JsonObject header(Layout layout, long rows, List<String> warnings) {
    return Json.object(
        "rows",
        rows,
        "heading",
        Description.ofNuisances(layout, rows),
        "parts",
        layout.parts().stream().sorted().toList(),
        "grid",
        layout.grid().nodes(),
        "treatment_type",
        layout.treatmentType(),
        "density_shape",
        layout.shape(),
        "levels",
        layout.levels(),
        "treatment_name",
        layout.treatmentName(),
        "outcome_name",
        layout.outcomeName(),
        "covariates",
        layout.covariates(),
        "metadata",
        ArrowRows.metadata(layout),
        "warnings",
        warnings);
  }

  /** Checks every value of a wrapper's own file. */
  static JsonObject audit(Arguments call, Progress progress) {
    JsonObject header = ArrowRows.reading(call.path("path"), true, rows -> audit(rows, progress));
    if (call.flag("quiet")) {
      header.remove("warnings");
    }
    return header;
  }

  private static JsonObject audit(RowSource rows, Progress progress) {
    Runner runner = new LocalRunner(rows, null, progress);
    Audit.check(runner);
    return header(
        rows.layout(), rows.rows(), Survey.of(runner).zeroWeightWarning().stream().toList());
  }

  /** Checks a user's file, and copies it in the one form that the wrappers read. */
  static JsonObject load(Arguments call, Progress progress) {
    return ArrowRows.reading(
        call.path("path"),
        rows -> {
          JsonObject header = audit(rows, progress);
          try {
            ArrowRows.write(rows, call.path("target"), progress);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return header;
        });
  }

  static JsonObject save(Arguments call, Progress progress) {
    return ArrowRows.reading(
        call.path("path"),
        rows -> {
          ArrowRows.save(rows, call.path("target"), progress);
          return new JsonObject();
        });
  }
}
