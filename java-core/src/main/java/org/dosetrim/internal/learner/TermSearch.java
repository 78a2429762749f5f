package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.internal.learner.Backfitting.Placed;
import org.dosetrim.internal.learner.ProductScan.Lead;

/**
 * Adds the terms that the residuals clearly show, the simplest kinds first, until they show none.
 */
final class TermSearch {
  static final int MAX_TERMS = 60;
  private static final int MAX_ROUNDS = 12;

  /** So many leads may fail in one round. */
  private static final int PATIENCE = 2;

  /** The evidence that a term needs, beyond the log of the number of candidates. */
  private static final double MARGIN = 1;

  /** The sizes of a set of lines that may enter as one. */
  private static final int LEAST_TOGETHER = 6;

  private static final int MOST_TOGETHER = 200;

  private final SearchRows rows;
  private final Backfitting backfitting;

  TermSearch(SearchRows rows, Backfitting backfitting) {
    this.rows = rows;
    this.backfitting = backfitting;
  }

  JointFit extend(JointFit start) {
    JointFit fit = start;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      JointFit before = fit;
      ProductScan products = new ProductScan(rows, fit.residuals());
      fit = follow(fit, ofOneAxis(fit.residuals()));
      fit = fit != before ? fit : follow(fit, products.pairs(fit.structure().terms()));
      fit = fit != before ? fit : follow(fit, products.triples());
      fit = fit != before ? fit : together(fit, everyLine());
      fit = fit != before ? fit : together(fit, everyProduct());
      fit = fit != before ? backfitting.settle(fit) : fit;
      if (fit == before || fit.residuals().chiSquareOver(before.residuals()) < 2) {
        break;
      }
    }
    return fit;
  }

  private List<Lead> ofOneAxis(Residuals residuals) {
    double[] ones = rows.values(Term.ONE);
    double[] nothing = new double[rows.count];
    double noise = residuals.noise();
    double choices = Math.log(rows.axes.size());
    return IntStream.range(0, rows.axes.size())
        .filter(axis -> rows.axes.get(axis).axis().ordered() || rows.axes.get(axis).hasLevels())
        .mapToObj(
            axis -> {
              Candidate best = rows.shapes(axis, residuals, ones, nothing, noise).best(true);
              return new Lead(Term.ONE, axis, best.evidence(), choices);
            })
        .filter(lead -> lead.strength() > choices + MARGIN)
        .sorted(Lead.STRONGEST_FIRST)
        .toList();
  }

  /** Fits each lead in turn, and keeps those that prove themselves. */
  private JointFit follow(JointFit fit, List<Lead> leads) {
    List<Term> terms = new ArrayList<>(fit.structure().terms());
    int known = terms.size();
    Residuals residuals = fit.residuals();
    Set<Set<Integer>> tried = new HashSet<>();
    for (Lead lead : leads) {
      double[] zeros = new double[rows.axes.get(lead.axis()).axis().bins()];
      Term empty = lead.parent().times(new Shape(lead.axis(), zeros, 1, 0));
      int failures = tried.size() - (terms.size() - known);
      if (failures > PATIENCE || terms.size() >= MAX_TERMS || !tried.add(empty.axisSet())) {
        continue;
      }
      Placed placed = backfitting.refit(new Placed(empty, residuals), lead.axis(), true);
      for (int turn = 0; turn < 2 && !lead.parent().shapes().isEmpty(); turn++) {
        placed = backfitting.refit(placed, true);
      }
      Term term = placed.term();
      double unspent = 1 - rows.spent(fit.structure().with(terms));
      double evidence =
          Candidate.evidence(unspent * placed.residuals().chiSquareOver(residuals), term.freedom());
      if (evidence > term.choices() + lead.choices() + MARGIN) {
        terms.add(term);
        residuals = placed.residuals();
      }
    }
    JointFit joint =
        terms.size() == known ? fit : JointFit.of(rows, fit.structure().with(terms), 3);
    for (Term term : terms.subList(known, terms.size())) {
      joint = term.shapes().size() > 1 ? backfitting.simplify(joint, term) : joint;
    }
    return joint;
  }

  private List<Input> everyLine() {
    return IntStream.range(0, rows.axes.size())
        .filter(rows::isNumber)
        .mapToObj(axis -> Input.line(rows.axes.get(axis).column()))
        .toList();
  }

  private List<Input> everyProduct() {
    List<Input> lines = everyLine();
    List<Input> products = new ArrayList<>();
    for (int second = 1; second < lines.size() && products.size() <= MOST_TOGETHER; second++) {
      for (Input first : lines.subList(0, second)) {
        products.add(new Input(first.column(), lines.get(second).column()));
      }
    }
    return products;
  }

  /** Many small effects can be clear together, though none is alone. */
  private JointFit together(JointFit fit, List<Input> all) {
    List<Input> more =
        all.stream().filter(line -> !fit.structure().lines().contains(line)).toList();
    if (more.size() < LEAST_TOGETHER || more.size() > Math.min(MOST_TOGETHER, rows.count / 4)) {
      return fit;
    }
    double[] slopes = fit.residuals().slopes;
    double scores =
        more.stream().mapToDouble(line -> Residuals.scoreTest(slopes, line.of(rows::column))).sum();
    if (Candidate.evidence(scores, more.size()) < MARGIN) {
      return fit;
    }
    JointFit wider = JointFit.of(rows, fit.structure().withLines(more), 5);
    double chiSquare =
        (1 - rows.spent(fit.structure())) * wider.residuals().chiSquareOver(fit.residuals());
    if (Candidate.evidence(chiSquare, more.size()) < 3 * MARGIN) {
      return fit;
    }
    // The strongest of them have entered already, as terms.
    int factors = more.get(0).isLine() ? 1 : 2;
    Structure plainer =
        wider
            .structure()
            .without(
                term ->
                    term.shapes().size() == factors
                        && Arrays.stream(term.axes()).allMatch(rows::isNumber));
    JointFit rival = JointFit.of(rows, plainer, 5);
    return rival.score() < wider.score() ? rival : wider;
  }
}
