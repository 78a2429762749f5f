package org.dosetrim.internal.tuning;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Sampler;
import org.dosetrim.internal.quadrature.Transition;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.sums.OwnDoseTerms;
import org.dosetrim.internal.vector.Terms;

/**
 * Sums over subjects everything in the estimator that does not depend on the bandwidth, so that any
 * number of candidates can be tried afterwards.
 *
 * @param integrals false where only the unsmoothed curve is wanted
 */
record RiskPass(
    NuisanceModel model, Indicator indicator, List<BandwidthBatch> batches, boolean integrals)
    implements Serializable {

  /** Doses that share a threshold, and a run of candidates that one rule can serve. */
  record BandwidthBatch(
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
   * One batch's weighted sums.
   *
   * @param den on each row of the rule
   * @param kept of S(pi(a | X)) at each dose
   * @param keptMu of S(pi(a | X)) mu(X, a) at each dose
   */
  record Sums(double[] den, double[] num, BinnedMasses own, double[] kept, double[] keptMu)
      implements Serializable {
    Sums merge(Sums other) {
      return new Sums(
          Pass.add(den, other.den),
          Pass.add(num, other.num),
          own.merge(other.own),
          Pass.add(kept, other.kept),
          Pass.add(keptMu, other.keptMu));
    }
  }

  Pass<Sums[]> pass() {
    return new Pass<>(
            "choosing the bandwidth", Part.BOTH_MODELS, this::summarise, Pass.each(Sums::merge))
        .sized(
            batches.stream().mapToLong(batch -> 2L * batch.rule().rows() + 8192).sum(),
            batches.stream().mapToLong(batch -> batch.rule().samplerSize()).sum());
  }

  private Sums[] summarise(Blocks blocks) {
    Subject subject = new Subject(model);
    Adder[] adders = batches.stream().map(Adder::new).toArray(Adder[]::new);
    OwnDoseTerms own =
        new OwnDoseTerms(
            indicator, batches.stream().mapToDouble(batch -> batch.group().threshold()).toArray());
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      own.load(block, subject);
      for (int row = 0; row < block.rows; row++) {
        subject.moveTo(block, row);
        own.moveTo(row);
        for (int i = 0; i < adders.length; i++) {
          adders[i].addUnsmoothed(subject);
          if (integrals) {
            adders[i].add(
                subject,
                Theorem1.ownDen(own.sPrime(i)),
                Theorem1.ownNum(own.s(i), own.sPrime(i), own));
          }
        }
      }
    }
    return Arrays.stream(adders).map(adder -> adder.sums).toArray(Sums[]::new);
  }

  private final class Adder {
    private final BandwidthBatch batch;
    private final Sampler sampler;
    private final Sums sums;
    private final double[] densities;
    private final double[] kept;

    Adder(BandwidthBatch batch) {
      this.batch = batch;
      int rows = batch.rule().rows();
      int doses = batch.doses().count();
      sampler = batch.rule().sampler(batch.transition());
      sums =
          new Sums(
              new double[rows],
              new double[rows],
              new BinnedMasses(model.grid(), batch.binWidth()),
              new double[doses],
              new double[doses]);
      densities = batch.doses().newValues();
      kept = batch.doses().newValues();
    }

    void add(Subject subject, double ownDen, double ownNum) {
      double weight = subject.weight();
      sampler.sample(subject);
      Terms terms = sampler.weigh(batch.g());
      for (int k = 0; k < terms.count; k++) {
        sums.den[terms.row[k]] += weight * terms.den[k];
        sums.num[terms.row[k]] += weight * terms.num[k];
      }
      if (subject.contributesOwnDose() && !subject.atZero()) {
        sums.own.add(subject.dose(), weight * ownDen, weight * ownNum);
      }
    }

    void addUnsmoothed(Subject subject) {
      double weight = subject.weight();
      subject.densities(batch.doses(), densities);
      batch.s().evaluate(densities, sums.kept.length, kept);
      for (int d = 0; d < sums.kept.length; d++) {
        sums.kept[d] += weight * kept[d];
        sums.keptMu[d] += weight * kept[d] * subject.mu(batch.doses(), d);
      }
    }
  }
}
