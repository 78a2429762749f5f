package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.Matrices;

/** Refits one shape of one term at a time, with everything else held as it is. */
final class Backfitting {
  private static final int MAX_SWEEPS = 6;

  /** A term, and the fit that holds it. */
  record Placed(Term term, Residuals residuals) {}

  private final SearchRows rows;

  Backfitting(SearchRows rows) {
    this.rows = rows;
  }

  /**
   * Refits every term until the fit is steady, and drops any that the others have made needless.
   */
  JointFit settle(JointFit start) {
    JointFit fit = start;
    for (int sweep = 0; sweep < MAX_SWEEPS && !fit.structure().terms().isEmpty(); sweep++) {
      Residuals residuals = fit.residuals();
      List<Term> kept = new ArrayList<>();
      for (Term term : fit.structure().terms()) {
        Placed placed = refit(new Placed(term, residuals), false);
        residuals = placed.residuals.plus(-1, rows.values(placed.term));
        if (isNeeded(placed.term, placed.residuals.chiSquareOver(residuals))) {
          kept.add(placed.term);
          residuals = placed.residuals;
        }
      }
      double before = fit.residuals().loss;
      fit = JointFit.of(rows, fit.structure().with(kept), 3);
      if (2 * Math.abs(before - fit.residuals().loss) < rows.negligible() / 4 * residuals.noise()) {
        break;
      }
    }
    return fit;
  }

  /** By Akaike's rule, or by its evidence, which asks less of a term with very many levels. */
  private static boolean isNeeded(Term term, double chiSquare) {
    return chiSquare > 2 * term.cost()
        || Candidate.evidence(chiSquare, term.freedom()) > 1 + term.choices();
  }

  /**
   * A new product was fitted to what the earlier terms in its axes left, and those had imitated it.
   * So two simpler accounts compete with theirs.
   */
  JointFit simplify(JointFit whole, Term product) {
    return Candidate.greatest(
        List.of(whole, straightened(whole, product), alone(whole, product)), fit -> -fit.score());
  }

  /** With a product of straight lines in its place, around which the earlier terms are refitted. */
  private JointFit straightened(JointFit whole, Term product) {
    Term straight = Term.ONE;
    for (Shape shape : product.shapes()) {
      BinnedAxis axis = rows.axes.get(shape.axis());
      boolean bends = axis.axis().ordered() && shape.freedom() > 1 && !shape.byLevel();
      straight = straight.times(bends ? new Shape(shape.axis(), axis.z(), 1, 0) : shape);
    }
    if (straight.cost() == product.cost()) {
      return whole;
    }
    List<Term> terms = new ArrayList<>(whole.structure().terms());
    terms.removeIf(term -> term.axisSet().equals(product.axisSet()));
    terms.add(straight);
    JointFit fit = JointFit.of(rows, whole.structure().with(terms), 3);
    for (int turn = 0; turn < 3; turn++) {
      Residuals residuals = fit.residuals();
      terms = new ArrayList<>(fit.structure().terms());
      for (int k = 0; k < terms.size() - 1; k++) {
        if (Arrays.stream(terms.get(k).axes()).allMatch(product::has)) {
          Placed placed = refit(new Placed(terms.get(k), residuals), false);
          terms.set(k, placed.term);
          residuals = placed.residuals;
        }
      }
      fit = JointFit.of(rows, fit.structure().with(terms), 3);
    }
    return fit;
  }

  /** With the product doing the work of all the terms in its axes. */
  private JointFit alone(JointFit whole, Term product) {
    Structure others =
        whole.structure().without(term -> Arrays.stream(term.axes()).allMatch(product::has));
    int count = others.terms().size();
    if (count >= whole.structure().terms().size() - 1) {
      return whole;
    }
    JointFit fit = JointFit.of(rows, others, 3);
    Placed placed = refit(new Placed(product.times(0), fit.residuals()), product.axes()[0], true);
    for (int turn = 0; turn < 4; turn++) {
      List<Term> all = new ArrayList<>(fit.structure().terms().subList(0, count));
      all.add(refit(refit(placed, true), true).term);
      fit = JointFit.of(rows, fit.structure().with(all), 3);
      placed = new Placed(fit.structure().terms().get(count), fit.residuals());
    }
    return fit;
  }

  /** Each of its shapes in turn. See {@link Shapes#best} for what entering changes. */
  Placed refit(Placed start, boolean entering) {
    Placed placed = start;
    for (int axis : start.term.axes()) {
      placed = refit(placed, axis, entering);
    }
    return placed;
  }

  /** Chooses one shape afresh, by a Newton step that is halved if it overshoots. */
  Placed refit(Placed placed, int axis, boolean entering) {
    Residuals at = placed.residuals;
    Term others = placed.term.without(axis);
    double[] old = rows.values(placed.term);
    double[] parent = rows.values(others);
    double size = Math.sqrt(Matrices.dot(parent, parent) / rows.count);
    if (!(size > 1e-9)) {
      return placed;
    }
    TermBlock.addScaled(parent, 1 / size - 1, parent);
    Shape shape =
        rows.shapes(axis, at, parent, old, at.noiseAlong(old))
            .best(entering)
            .on(axis)
            .times(1 / size);
    double[] change = rows.values(others.times(shape));
    TermBlock.addScaled(change, -1, old);
    // A simpler shape may fit a little worse.
    double most = at.loss + 2 * at.noise() * placed.term.cost();
    for (double share = 1; share > 0.1; share /= 2) {
      Residuals after = at.plus(share, change);
      if (after.loss <= most) {
        Shape partly = shape.times(share);
        TermBlock.addScaled(partly.table(), 1 - share, placed.term.shape(axis).table());
        return new Placed(others.times(partly), after);
      }
    }
    return placed;
  }
}
