package org.dosetrim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dosetrim.internal.analysis.Defaults;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.checks.ChecksWarn;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.text.Value;

/**
 * A whole analysis: effects, the curve and the slope at the same doses and threshold, and the
 * trend, with checks and a finding.
 */
public final class Analysis {
  private final Parts parts;
  private final Parts firstDataSet;
  private final Digest digest;

  /** The slope and the trend are null where there is none. */
  record Parts(Result effect, Result curve, Result slope, Result trend) {
    private Map<String, Object> encode() {
      return Value.map("effect", effect, "curve", curve, "slope", slope, "trend", trend);
    }

    /** The groups keep their order, even where another data set's column has none. */
    private Parts repeatedOn(Nuisances other, PreparedData data) {
      List<String> order = effect.groups().isEmpty() ? null : effect.groups();
      BiFunction<Result, Target, Result> again =
          (first, target) ->
              first == null
                  ? null
                  : Result.of(other, data, first.settings().with("group_order", order), target);
      return new Parts(
          again.apply(effect, Target.EFFECT),
          again.apply(curve, Target.CURVE),
          again.apply(slope, Target.SLOPE),
          again.apply(trend, Target.TREND));
    }
  }

  private Analysis(Parts parts, Parts firstDataSet, Digest digest) {
    this.parts = parts;
    this.firstDataSet = firstDataSet;
    this.digest = digest;
  }

  /** The first data set fixes the settings, and its nuisances are the ones that are examined. */
  static Analysis of(List<Nuisances> dataSets, Settings given) {
    if (dataSets.isEmpty()) {
      throw new InputException("There are no nuisances to analyse.");
    }
    Nuisances first = dataSets.get(0);
    Settings settings = Defaults.settings(given);
    SettingsCheck.check(settings, first.space(), Target.EFFECT);
    return first.prepare(
        settings,
        data -> {
          Parts own = estimateFirst(first, data, given);
          List<Parts> each = new ArrayList<>(List.of(own));
          for (Nuisances other : dataSets.subList(1, dataSets.size())) {
            SettingsCheck.check(own.effect.settings(), other.space(), Target.EFFECT);
            each.add(other.prepare(settings, otherData -> own.repeatedOn(other, otherData)));
          }
          Parts all =
              each.size() == 1
                  ? own
                  : new Parts(
                      pooled(each, Parts::effect),
                      pooled(each, Parts::curve),
                      pooled(each, Parts::slope),
                      pooled(each, Parts::trend));
          Digest digest =
              Digest.of(
                  all.effect.stored(),
                  all.curve.stored(),
                  all.slope == null ? null : all.slope.stored(),
                  all.trend == null ? null : all.trend.stored(),
                  own.effect.with(data),
                  each.size());
          return new Analysis(all, own, digest);
        });
  }

  private static Parts estimateFirst(Nuisances nuisances, PreparedData data, Settings given) {
    Settings settings = Defaults.forData(given, data);
    Parts parts = estimate(nuisances, data, settings);
    return Defaults.referenceAwayFromJump(given, parts.effect.stored(), parts.curve.stored())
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

  private static Result pooled(List<Parts> each, Function<Parts, Result> part) {
    List<Result> results = each.stream().map(part).toList();
    return results.stream().anyMatch(Objects::isNull) ? null : Dosetrim.poolResults(results);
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
    return digest.summary();
  }

  /** The finding, and a short table of effects. */
  @Override
  public String toString() {
    return digest.brief();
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
