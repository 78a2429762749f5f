package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import java.util.Set;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.RowSource;

/** The main pass: scores every subject and keeps the {@link Tally}. */
record TallyPass(Scorer.Plan plan) implements Pass<Tally> {
  /** Units are gathered so that their outer products can be added in one blocked step. */
  private static final int UNITS_PER_STEP = 32;

  TallyPass(Estimand estimand) {
    this(Scorer.Plan.of(estimand));
  }

  @Override
  public String activity() {
    return "estimating";
  }

  @Override
  public Set<Part> parts() {
    return Part.with(Part.BOTH_MODELS, Part.CLUSTER);
  }

  @Override
  public boolean byCluster() {
    return plan.estimand().model().layout().has(Part.CLUSTER);
  }

  @Override
  public long summarySize() {
    long stride = Tally.stride(plan.estimand().doses().length);
    return stride * stride;
  }

  @Override
  public long workspaceSize() {
    return plan.integrals().stream().mapToLong(run -> run.tables().rule().samplerSize()).sum();
  }

  @Override
  public Tally summarise(Blocks blocks) {
    Scorer scorer = new Scorer(plan);
    Counter counter = new Counter(plan.estimand());
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      addBlock(block, scorer, counter);
    }
    return counter.finish();
  }

  private static void addBlock(Block block, Scorer scorer, Counter counter) {
    scorer.load(block);
    long[] clusters = block.identifiers.get(Part.CLUSTER);
    for (int row = 0; row < block.rows; row++) {
      if (clusters == null || clusters[row] != counter.cluster) {
        counter.beginUnit(clusters == null ? RowSource.NO_IDENTIFIER : clusters[row]);
      }
      counter.add(scorer.score(row), scorer.weight());
    }
  }

  @Override
  public Tally merge(Tally left, Tally right) {
    return left.merge(right);
  }

  private static final class Counter {
    private final Estimand estimand;
    private final Tally tally;
    private final int doses;
    private final double[] vectors;
    private int gathered;
    private long cluster = RowSource.NO_IDENTIFIER;

    Counter(Estimand estimand) {
      this.estimand = estimand;
      doses = estimand.doses().length;
      tally = new Tally(doses);
      vectors = new double[UNITS_PER_STEP * tally.stride];
    }

    void beginUnit(long newCluster) {
      if (gathered == UNITS_PER_STEP) {
        flush();
      }
      cluster = newCluster;
      vectors[gathered++ * tally.stride + 2 * doses + 1] = 1;
    }

    void add(Scores scores, double weight) {
      if (weight == 0) {
        return;
      }
      int start = (gathered - 1) * tally.stride;
      MATH.addScaled(scores.num, doses, weight, vectors, start);
      MATH.addScaled(scores.den, doses, weight, vectors, start + doses);
      vectors[start + 2 * doses] += weight;
      MATH.addWithSquares(scores.weight, doses, weight, tally.weight, tally.squaredWeight);
      if (estimand.effect()) {
        MATH.addWithSquares(
            scores.referenceWeight,
            doses,
            weight,
            tally.referenceWeight,
            tally.squaredReferenceWeight);
      }
      if (estimand.needsPluginParts()) {
        MATH.addScaled(scores.pluginNum, doses, weight, tally.pluginNum, 0);
        MATH.addScaled(scores.pluginDen, doses, weight, tally.pluginDen, 0);
      }
      if (estimand.estimatedThreshold()) {
        MATH.addScaled(scores.numSlope, doses, weight, tally.numSlope, 0);
        MATH.addScaled(scores.denSlope, doses, weight, tally.denSlope, 0);
      }
    }

    private void flush() {
      MATH.addOuterProducts(vectors, gathered, tally.stride, tally.products);
      for (int unit = 0; estimand.trimsHard() && unit < gathered; unit++) {
        for (int d = 0; d < doses; d++) {
          tally.members[d] += vectors[unit * tally.stride + doses + d] > 0 ? 1 : 0;
        }
      }
      for (int unit = 0; unit < gathered; unit++) {
        tally.weightedUnits += vectors[unit * tally.stride + 2 * doses] > 0 ? 1 : 0;
      }
      tally.units += gathered;
      gathered = 0;
      Arrays.fill(vectors, 0);
    }

    Tally finish() {
      flush();
      for (int d = 0; d < doses; d++) {
        tally.num[d] = tally.product(d, 2 * doses + 1);
        tally.den[d] = tally.product(doses + d, 2 * doses + 1);
      }
      return tally;
    }
  }
}
