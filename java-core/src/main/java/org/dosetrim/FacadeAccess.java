package org.dosetrim;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.diagnostics.RareColumns;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Value;

/** Lends the facade the few things that it needs beyond the public API. */
final class FacadeAccess implements Internals {
  @Override
  public Nuisances nuisances(Store store, Long checksum, Learnt learnt) {
    return new Nuisances(store, checksum, Meter.SILENT, learnt);
  }

  @Override
  public Labels labels(Nuisances nuisances) {
    return nuisances.space().labels();
  }

  @Override
  public Map<String, Object> encode(Result result) {
    return result.encode();
  }

  @Override
  public Result decode(Value stored, List<Nuisances> dataSets) {
    return Result.decode(stored, dataSets);
  }

  @Override
  public Analysis analyse(List<Nuisances> dataSets, Settings settings, ColumnLabels labels) {
    return Analysis.of(dataSets, settings, labels);
  }

  @Override
  public Nuisances nuisancesOf(Result result) {
    return result.requireNuisances();
  }

  @Override
  public List<String> rareCovariates(Result result) {
    return result.followUp(from -> RareColumns.of(from.data()).names());
  }

  @Override
  public List<Notice> notices(Result result) {
    return result.stored().about().notices();
  }

  @Override
  public Digest digest(Analysis analysis) {
    return analysis.digest();
  }

  @Override
  public Map<String, Object> results(Analysis analysis) {
    return analysis.results();
  }
}
