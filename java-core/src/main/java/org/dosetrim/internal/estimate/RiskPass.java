package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Sampler;
import org.dosetrim.internal.quadrature.Transition;

/**
 * Sums over subjects everything in the estimator that does not depend on the bandwidth, so that any
 * number of candidates can be tried afterwards.
 */
record RiskPass(Model model, Indicator indicator, List<Family> families)
    implements Pass<RiskPass.Sums[]> {

  /** Doses that share a threshold, and a run of candidates that one rule can serve. */
  record Family(
      DoseGroup group,
      Grid.Sites doses,
      int firstCandidate,
      int endCandidate,
      Rule rule,
      Transition transition,
      StepTable g,
      StepTable s,
      double binWidth)
      implements Serializable {}

  /**
   * One family's weighted sums.
   *
   * @param den on each row of the rule
   * @param kept of S(pi(a | X)) at each dose
   * @param keptMu of S(pi(a | X)) mu(X, a) at each dose
   */
  record Sums(double[] den, double[] num, BinnedMasses own, double[] kept, double[] keptMu)
      implements Serializable {}

  @Override
  public String activity() {
    return "choosing the bandwidth";
  }

  @Override
  public Set<Part> parts() {
    return Part.BOTH_MODELS;
  }

  @Override
  public long summarySize() {
    return families.stream().mapToLong(family -> 2L * family.rule().rows() + 8192).sum();
  }

  @Override
  public long workspaceSize() {
    return families.stream().mapToLong(family -> family.rule().samplerSize()).sum();
  }

  @Override
  public Sums[] summarise(Blocks blocks) {
    Subject subject = new Subject(model);
    Adder[] adders = families.stream().map(Adder::new).toArray(Adder[]::new);
    OwnDoses own =
        new OwnDoses(
            indicator,
            families.stream().mapToDouble(family -> family.group().threshold()).toArray());
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      own.load(block, subject);
      for (int row = 0; row < block.rows; row++) {
        subject.moveTo(block, row);
        own.moveTo(row);
        for (int i = 0; i < adders.length; i++) {
          adders[i].add(subject, own.den(i), own.num(i));
        }
      }
    }
    return Arrays.stream(adders).map(adder -> adder.sums).toArray(Sums[]::new);
  }

  @Override
  public Sums[] merge(Sums[] left, Sums[] right) {
    for (int i = 0; i < left.length; i++) {
      Pass.add(left[i].den(), right[i].den());
      Pass.add(left[i].num(), right[i].num());
      left[i].own().merge(right[i].own());
      Pass.add(left[i].kept(), right[i].kept());
      Pass.add(left[i].keptMu(), right[i].keptMu());
    }
    return left;
  }

  private final class Adder {
    private final Family family;
    private final Sampler sampler;
    private final Sums sums;
    private final double[] densities;
    private final double[] kept;

    Adder(Family family) {
      this.family = family;
      int rows = family.rule().rows();
      int doses = family.doses().count();
      sampler = family.rule().sampler(family.transition());
      sums =
          new Sums(
              new double[rows],
              new double[rows],
              new BinnedMasses(model.grid(), family.binWidth()),
              new double[doses],
              new double[doses]);
      densities = Arithmetic.array(doses);
      kept = Arithmetic.array(doses);
    }

    void add(Subject subject, double ownDen, double ownNum) {
      double weight = subject.weight();

      sampler.sample(subject);
      Terms terms = sampler.weigh(family.g());
      for (int k = 0; k < terms.count; k++) {
        sums.den[terms.row[k]] += weight * terms.den[k];
        sums.num[terms.row[k]] += weight * terms.num[k];
      }
      if (subject.observed()) {
        sums.own.add(subject.dose(), weight * ownDen, weight * ownNum);
      }
      subject.densities(family.doses(), densities);
      family.s().evaluate(densities, sums.kept.length, kept);
      for (int d = 0; d < sums.kept.length; d++) {
        sums.kept[d] += weight * kept[d];
        sums.keptMu[d] += weight * kept[d] * subject.mu(family.doses(), d);
      }
    }
  }
}
