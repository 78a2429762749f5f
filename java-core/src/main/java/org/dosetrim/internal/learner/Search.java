package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Matrices;

/** Finds the structure that the rows clearly show: first terms, and then a network if one helps. */
final class Search {
  record Found(Structure structure, Patches patches) {}

  private final SearchRows rows;
  private final Backfitting backfitting;
  private final TermSearch terms;
  private final NetworkGrowth growth;

  private Search(Sample sample, long seed) {
    rows = new SearchRows(sample, seed);
    backfitting = new Backfitting(rows);
    terms = new TermSearch(rows, backfitting);
    growth = new NetworkGrowth(rows, seed);
  }

  /**
   * It begins with a line in each of some columns.
   *
   * @param inherited the dose's structures, whose parts stay if this target has any use for them
   */
  static Found find(Sample sample, int[] lines, List<Structure> inherited, long seed) {
    Search search = new Search(sample, seed);
    double constant = search.rows.constant();
    Structure start =
        Structure.constant(constant).withLines(Arrays.stream(lines).mapToObj(Input::line).toList());
    JointFit fit = JointFit.of(search.rows, start, 10);
    for (Structure other : inherited) {
      fit = search.inherit(fit, other);
    }
    fit = search.withSurface(search.terms.extend(fit));
    // One model with patches is enough, and in the dose's their noise would spoil the weights.
    return new Found(
        sample.loss() == Loss.VARIANCE ? fit.structure().times(2) : fit.structure(),
        inherited.isEmpty() ? Patches.NONE : Patches.of(search.rows, fit, seed));
  }

  private JointFit inherit(JointFit fit, Structure other) {
    Structure own = fit.structure();
    Set<Set<Integer>> taken = new HashSet<>(own.terms().stream().map(Term::axisSet).toList());
    Stream<Term> more = other.terms().stream().filter(term -> !taken.contains(term.axisSet()));
    Structure both =
        own.withLines(other.lines())
            .with(Stream.concat(own.terms().stream(), more).limit(TermSearch.MAX_TERMS).toList())
            .with(
                own.network().isEmpty() ? scaled(other.network(), fit.residuals()) : own.network());
    boolean same =
        both.lines().equals(own.lines())
            && both.terms().equals(own.terms())
            && both.network().isEmpty() == own.network().isEmpty();
    return same ? fit : backfitting.settle(JointFit.of(rows, both, NetworkGrowth.STEPS));
  }

  /** The multiple of a network that the residuals follow, or none if they do not. */
  private Network scaled(Network network, Residuals residuals) {
    double[] values = network.values(rows::column, rows.count);
    double mean = Matrices.dot(residuals.bends, values) / residuals.weight();
    Arrays.setAll(values, row -> values[row] - mean);
    double sum = -Matrices.dot(residuals.slopes, values);
    double square = Matrices.dot(Matrices.product(residuals.bends, values), values);
    return sum * sum > 2 * square * residuals.noise() ? network.times(sum / square) : Network.NONE;
  }

  /**
   * Strong products of numbers may be a poor copy of a surface or of a slanted edge. So a network
   * is tried beside the terms, and then in their place.
   */
  private JointFit withSurface(JointFit fit) {
    Structure found = fit.structure();
    Predicate<Term> ofNumbers = term -> Arrays.stream(term.axes()).allMatch(rows::isNumber);
    Predicate<Term> isProduct = ofNumbers.and(term -> term.shapes().size() > 1);
    List<Term> products = found.terms().stream().filter(isProduct).toList();
    boolean curved =
        !products.isEmpty()
            && JointFit.of(rows, found.without(isProduct), 2).score() - fit.score()
                > 4 * rows.negligible();
    Network empty = growth.emptyNetwork(fit);
    JointFit beside =
        grown(found.network().isEmpty() ? found.with(empty) : found, curved, any -> false);
    JointFit best = beside == null ? fit : beside;
    Structure cleared =
        found.without(
            best.structure().network().isEmpty()
                ? term ->
                    Arrays.stream(term.axes())
                        .allMatch(
                            axis -> curved && products.stream().anyMatch(each -> each.has(axis)))
                : ofNumbers);
    if (cleared.terms().size() == found.terms().size()) {
      return best;
    }
    JointFit instead =
        grown(
            cleared.with(empty),
            true,
            rival -> rival.freedom() > best.freedom() && rival.score() > best.score());
    return instead != null && instead.score() < best.score() ? instead : best;
  }

  private JointFit grown(Structure start, boolean expected, Predicate<JointFit> hopeless) {
    JointFit grown = growth.grow(start, expected, hopeless);
    return grown == null ? null : terms.extend(backfitting.settle(grown));
  }
}
