package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dosetrim.internal.diagnostics.FitSums;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.text.Text;

/** Every check of a whole analysis, with one warning for each cause. */
public final class Review {
  /** Where any of these causes warns, the notice that follows from it is only a note. */
  private static final Map<String, Set<String>> CAUSES =
      Map.ofEntries(
          Map.entry("miscalibrated", Set.of("heaped", "wild_dose")),
          Map.entry("imbalance", Set.of("heaped", "miscalibrated", "determined_dose")),
          Map.entry("excess_retained", Set.of("miscalibrated")),
          Map.entry("poor_overlap", Set.of("determined_dose")),
          Map.entry("few_retained", Set.of("determined_dose", "poor_overlap")),
          Map.entry("none_retained", Set.of("determined_dose", "poor_overlap")),
          Map.entry("few_subjects", Set.of("determined_dose", "poor_overlap", "few_followed")),
          Map.entry("few_events", Set.of("rare_event", "few_followed")),
          Map.entry("unadjusted", Unadjusted.CAUSES),
          Map.entry("miscoded", Set.of(MissingCodes.CODE)),
          Map.entry(ConfoundingLeft.CODE, ConfoundingLeft.CAUSES),
          Map.entry("seldom_seen", Set.of("no_support")),
          Map.entry("seldom_followed", Set.of("few_followed")),
          Map.entry("short_follow_up", Set.of("few_followed", "seldom_followed")),
          Map.entry("oversmoothed", Set.of("long_tail")));

  private Review() {}

  /** The results begin with the effect. That of the first data set is examined. */
  public static List<Notice> of(List<StoredResult> results, Estimation examined) {
    StoredResult effect = results.get(0);
    FitSums sums = FitSums.of(examined);
    List<Notice> found =
        new ArrayList<>(
            new PoorOverlap(effect, examined.data().layout.space().hasTrend()).notices());
    found.addAll(new NoOverlapWithin(effect, examined.data().layout).notices());
    found.addAll(CheckRule.run(new Miscalibrated(examined, sums), Imbalance.reviewing(examined)));
    sums.learners(examined.data())
        .forEach(
            each ->
                found.addAll(
                    new WeakLearner(each, examined.data().layout.notes().panel().any()).notices()));
    found.addAll(effect.about().fitNotices());
    found.addAll(new OutcomeChecks(examined.data().outcome()).assumptions());
    String suspects = "a row number, a code for a missing answer or a copy of the outcome";
    pass(found, "suspect covariates", "No covariate looks like " + suspects + ".");
    pass(found, "dropped rows", "No row was dropped.");
    found.addAll(ofEstimates(results));
    if (!examined.data().layout.covariates().isEmpty()) {
      pass(
          found,
          ConfoundingLeft.TOPIC,
          "The residuals of similar subjects show no pattern that both models miss.");
    }
    String fewest = FewSubjects.FEWEST + " subjects";
    if (examined.data().model.design().clustered()) {
      fewest += " and " + FewClusters.fewest(effect.settings()) + " clusters";
    }
    pass(found, "sparse doses", "At least " + fewest + " effectively inform every dose.");
    List<String> warned = found.stream().filter(Notice::warns).map(Notice::code).toList();
    Predicate<Notice> follows =
        notice ->
            !Collections.disjoint(warned, CAUSES.getOrDefault(notice.code(), Set.of()))
                || (warned.contains("no_overlap_within")
                    && NoOverlapWithin.EXPLAINS.contains(notice.code()));
    List<Notice> lowered = found.stream().filter(Notice::warns).filter(follows).toList();
    found.replaceAll(notice -> lowered.contains(notice) ? notice.at(Notice.Level.NOTE) : notice);
    found.replaceAll(notice -> notice.labelled(examined.data().labels));
    return found;
  }

  /** A cause that flags rows in several results is told once, with the rows of each. */
  private static List<Notice> ofEstimates(List<StoredResult> results) {
    Map<String, Notice> ofRows = new LinkedHashMap<>();
    List<Notice> others = new ArrayList<>();
    for (StoredResult result : results) {
      String name = Text.name(result.about().quantity().target());
      String also = " The same holds for the " + name + " at {" + name + ":doses}.";
      for (Notice notice : result.about().notices()) {
        Notice first = ofRows.get(notice.code());
        if (!notice.figure("doses").given()) {
          others.add(notice);
        } else if (first == null) {
          ofRows.put(notice.code(), notice.between("For the " + name + ": ", ""));
        } else {
          Notice both = first.between("", also, notice.figure("doses").raw());
          ofRows.put(notice.code(), notice.warns() ? both.at(notice.level()) : both);
        }
      }
    }
    return Notice.merged(Stream.concat(ofRows.values().stream(), others.stream()));
  }

  private static void pass(List<Notice> found, String topic, String message) {
    if (found.stream().noneMatch(notice -> notice.topic().equals(topic))) {
      found.add(new Notice("", topic, Notice.Level.OK, message, Map.of()));
    }
  }

  /** The topics that warn, each once. */
  public static List<String> failed(List<Notice> notices) {
    return notices.stream().filter(Notice::warns).map(Notice::topic).distinct().toList();
  }
}
