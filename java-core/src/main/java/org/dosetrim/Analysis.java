package org.dosetrim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.internal.analysis.Defaults;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.analysis.Revision;
import org.dosetrim.internal.analysis.Sensitivity;
import org.dosetrim.internal.checks.ChecksWarn;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.page.Printout;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Value;

/**
 * A whole analysis: effects, the curve and the slope at the same doses and threshold, and the
 * trend, with checks and a finding.
 */
public final class Analysis {
  private final List<Nuisances> dataSets;
  private final Parts parts;
  private final Parts firstDataSet;
  private final Digest digest;

  /** The slope and the trend are null where there is none. */
  record Parts(Result effect, Result curve, Result slope, Result trend) {
    private Map<String, Object> encode() {
      return Value.map("effect", effect, "curve", curve, "slope", slope, "trend", trend);
    }

    private Parts repeatedOn(Nuisances other, PreparedData data) {
      return each(part -> part.apply(this).repeated(other, data, part.apply(this).settings()));
    }

    /** Makes every part that this has, given what picks that part out. */
    private Parts each(Function<Function<Parts, Result>, Result> make) {
      return new Parts(
          make.apply(Parts::effect),
          make.apply(Parts::curve),
          slope == null ? null : make.apply(Parts::slope),
          trend == null ? null : make.apply(Parts::trend));
    }

    private Results stored() {
      return new Results(
          effect.stored(),
          curve.stored(),
          slope == null ? null : slope.stored(),
          trend == null ? null : trend.stored());
    }

    private Sensitivity sensitivity(PreparedData data) {
      return Sensitivity.of(effect.with(data), trend == null ? null : trend.with(data));
    }
  }

  private Analysis(List<Nuisances> dataSets, Parts parts, Parts firstDataSet, Digest digest) {
    this.dataSets = List.copyOf(dataSets);
    this.parts = parts;
    this.firstDataSet = firstDataSet;
    this.digest = digest;
  }

  /** The first data set fixes the settings, and its nuisances are the ones that are examined. */
  static Analysis of(List<Nuisances> dataSets, Settings given, ColumnLabels labels) {
    if (dataSets.isEmpty()) {
      throw new InputException("There are no nuisances to analyse.");
    }
    Nuisances first = dataSets.get(0);
    Settings settings = Defaults.settings(given);
    SettingsCheck.check(settings, first.space(), Target.EFFECT);
    return first.prepare(
        settings,
        labels,
        data -> {
          Parts own = estimateFirst(first, data, given);
          List<Parts> each = new ArrayList<>(List.of(own));
          List<Sensitivity> sensitivities = new ArrayList<>(List.of(own.sensitivity(data)));
          for (Nuisances other : dataSets.subList(1, dataSets.size())) {
            each.add(
                other.prepare(
                    settings,
                    labels,
                    otherData -> {
                      Parts repeated = own.repeatedOn(other, otherData);
                      sensitivities.add(repeated.sensitivity(otherData));
                      return repeated;
                    }));
          }
          Parts all = own.each(part -> Result.ofDataSets(each.stream().map(part).toList()));
          return new Analysis(
              dataSets,
              all,
              own,
              Digest.of(all.stored(), own.effect.with(data), sensitivities, given));
        });
  }

  private static Parts estimateFirst(Nuisances nuisances, PreparedData data, Settings given) {
    Settings settings = Defaults.forData(given, data);
    Parts parts = estimate(nuisances, data, settings);
    return Defaults.soundReference(given, parts.effect.stored(), parts.curve.stored())
        .map(
            dose ->
                new Parts(
                    Result.of(nuisances, data, settings.reference(dose), Target.EFFECT),
                    parts.curve,
                    parts.slope,
                    parts.trend))
        .orElse(parts);
  }

  private static Parts estimate(Nuisances nuisances, PreparedData data, Settings settings) {
    Result effect = Result.of(nuisances, data, settings, Target.EFFECT);
    Settings shared = Defaults.ofCurve(effect.settings(), settings);
    Result slope =
        Defaults.ofSlope(shared, nuisances.space())
            .map(own -> Result.of(nuisances, data, own, Target.SLOPE))
            .orElse(null);
    Result trend =
        nuisances.space().hasTrend() ? Result.of(nuisances, data, shared, Target.TREND) : null;
    return new Parts(effect, Result.of(nuisances, data, shared, Target.CURVE), slope, trend);
  }

  /**
   * The analysis with some settings changed, and no refit. It keeps the others that were given, the
   * smoother and the reference.
   */
  public Analysis update(Settings changes) {
    return update(changes, Map.of());
  }

  /** The same with more labels, or others, for some columns. */
  public Analysis update(Settings changes, Map<String, String> labels) {
    Revision revision =
        new Revision(effect().stored(), digest.asked(), changes, Setting.given(changes));
    return of(
        dataSets,
        revision.settings(),
        revision.labels(ColumnLabels.decode(new Value("labels", labels))));
  }

  /** Each dose against the reference, in one population. It leads the analysis. */
  public Result effect() {
    return parts.effect;
  }

  /** The mean outcome at each dose. It describes different subjects at each. */
  public Result curve() {
    return parts.curve;
  }

  /** It is empty for a discrete treatment. */
  public Optional<Result> slope() {
    return Optional.ofNullable(parts.slope);
  }

  /** One number for all doses, in each group. It is empty for levels that have no order. */
  public Optional<Result> trend() {
    return Optional.ofNullable(parts.trend);
  }

  /** The columns check, status ("ok", "note" or "warning") and message. */
  public Table checks() {
    return digest.checkTable(false);
  }

  /** What changes, by how much, for whom, how surely, and what to distrust. */
  public List<String> finding() {
    return digest.finding();
  }

  /** At most one warning, which points to the checks. */
  public List<String> warnings() {
    return Notice.texts(new ChecksWarn(digest.checks()).notices());
  }

  /** Every table, check and paragraph. */
  public String summary() {
    return Printout.summary(digest);
  }

  /** The finding, and a short table of effects. */
  @Override
  public String toString() {
    return Printout.brief(digest);
  }

  Digest digest() {
    return digest;
  }

  /** The results by name. Those of the first data set are there too, where there are several. */
  Map<String, Object> results() {
    Map<String, Object> results = parts.encode();
    if (!parts.equals(firstDataSet)) {
      firstDataSet.encode().forEach((name, result) -> results.put("first_" + name, result));
    }
    results.values().removeIf(Objects::isNull);
    return results;
  }
}
