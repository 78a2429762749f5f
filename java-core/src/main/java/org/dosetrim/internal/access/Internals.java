package org.dosetrim.internal.access;

import java.util.List;
import java.util.Map;
import org.dosetrim.Analysis;
import org.dosetrim.Nuisances;
import org.dosetrim.Result;
import org.dosetrim.Settings;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Value;

/** What the facade needs from the API's classes, but users must not come to depend on. */
public interface Internals {
  Internals ACCESS = load();

  /** The checksum is that of an earlier audit, or null for rows that must be audited. */
  Nuisances nuisances(Store store, Long checksum, Learnt learnt);

  Labels labels(Nuisances nuisances);

  Map<String, Object> encode(Result result);

  /** Throws the error for a result that has no nuisances. */
  Nuisances nuisancesOf(Result result);

  /** The columns that a report's pictures leave out. */
  List<String> rareCovariates(Result result);

  /** With no nuisances, its own, or those of the imputed data sets that it was pooled from. */
  Result decode(Value stored, List<Nuisances> dataSets);

  /** The implementation is private to the API's package, so it is loaded by name. */
  private static Internals load() {
    try {
      var constructor = Class.forName("org.dosetrim.FacadeAccess").getDeclaredConstructor();
      constructor.setAccessible(true);
      return (Internals) constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the engine's jar is incomplete", e);
    }
  }

  List<Notice> notices(Result result);

  Analysis analyse(List<Nuisances> dataSets, Settings settings, ColumnLabels labels);

  Digest digest(Analysis analysis);

  /** Each {@link Result} of an analysis, by name. */
  Map<String, Object> results(Analysis analysis);
}
