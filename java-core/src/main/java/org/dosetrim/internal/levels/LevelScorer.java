package org.dosetrim.internal.levels;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.OwnDose;
import org.dosetrim.internal.score.SubjectTerms;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * Theorem 1's terms where the dose is a level. A level's density is its probability over its width,
 * so K(A - a) is 1 / width at the subject's own level, and an integral is its value at the node.
 */
final class LevelScorer implements Scorer, SubjectTerms, OwnDose {
  private final LevelScoring scoring;
  private final Levels levels;
  private final Indicator indicator;
  private final Grid.Sites nodes;
  private final Subject subject;
  private final MomentValues moments;
  private final double[] kernel;

  /** These are by level. */
  private final double[] shape;

  private final double[] density;
  private final double[] mu;
  private final double[] z;
  private final double[] s;
  private final double[] phi;
  private final double[] g;
  private final double[] withMu;

  /** By dose. */
  private final double[] thresholds;

  /** A row for each level with its weight in each window, and room for one such row. */
  private final double[] windowsByLevel;

  private final double[] inWindows;

  private int own;
  private boolean contributes;
  private double outcome;

  LevelScorer(LevelScoring scoring) {
    this.scoring = scoring;
    levels = scoring.probabilities().levels();
    indicator = scoring.indicator();
    nodes = scoring.probabilities().shapes().nodes();
    subject = new Subject(scoring.model());
    kernel = Arithmetic.array(doses());
    moments = new MomentValues(kernel.length);
    shape = Arithmetic.array(levels.count());
    density = shape.clone();
    mu = shape.clone();
    z = shape.clone();
    s = shape.clone();
    phi = shape.clone();
    g = shape.clone();
    withMu = shape.clone();
    double[][] windows = scoring.windows();
    int stride = Arithmetic.padded(windows.length);
    inWindows = new double[stride];
    windowsByLevel =
        Matrices.vector(
            levels.count() * stride,
            i -> i % stride < windows.length ? windows[i % stride][i / stride] : 0);
    thresholds = atDoses(scoring.thresholds());
  }

  @Override
  public void scoreEach(Blocks blocks, Scored action) {
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows; row++) {
        readLevels(block, row);
        readOwnLevel();
        scoring.score().score(this, moments);
        action.accept(block, row, moments);
      }
    }
  }

  private void readLevels(Block block, int row) {
    int count = levels.count();
    subject.moveTo(block, row).mus(nodes, mu);
    scoring.probabilities().read(block, row, shape, density);
    for (int j = 0; j < levels.onAxis(); j++) {
      density[j] *= (1 - subject.zeroProbability()) / levels.width(j);
    }
    if (count > levels.onAxis()) {
      density[count - 1] = subject.zeroProbability();
      mu[count - 1] = subject.muAtZero();
    }
    double[] byLevel = scoring.thresholds();
    for (int j = 0; j < count; j++) {
      z[j] = indicator.ratioOrDifference(density[j], byLevel[j]);
    }
    indicator.scaleAll(z, count);
    MATH.normal(z, count, s, phi);
    for (int j = 0; j < count; j++) {
      g[j] = Theorem1.g(s[j], phi[j] * indicator.piTimesDzDpi(z[j], byLevel[j]));
    }
  }

  private void readOwnLevel() {
    own = levels.of(subject.dose());
    contributes = subject.contributesOwnDose();
    outcome = subject.outcome();
    Arrays.fill(kernel, 0);
    if (own < scoring.single()) {
      kernel[own] = 1 / levels.width(own);
    }
    for (int k = 0; k < scoring.windows().length; k++) {
      kernel[scoring.single() + k] = scoring.windows()[k][own] / levels.width(own);
    }
  }

  @Override
  public MomentValues withOutcomeShifted(double shift) {
    outcome += shift;
    scoring.score().score(this, moments);
    return moments;
  }

  @Override
  public Subject subject() {
    return subject;
  }

  @Override
  public SubjectTerms terms() {
    return this;
  }

  @Override
  public int doses() {
    return scoring.single() + scoring.windows().length;
  }

  @Override
  public int levels() {
    return doses();
  }

  @Override
  public double[] kernel() {
    return kernel;
  }

  @Override
  public OwnDose ownDose() {
    return this;
  }

  @Override
  public void integrateG(double[] alone, double[] timesMu) {
    integrate(g, alone, timesMu);
  }

  @Override
  public void integrateS(double[] alone, double[] timesMu) {
    integrate(s, alone, timesMu);
  }

  private void integrate(double[] integrand, double[] alone, double[] timesMu) {
    MATH.multiply(integrand, mu, levels.count(), withMu);
    atDoses(integrand, alone);
    atDoses(withMu, timesMu);
  }

  /** The single levels' values, and then each window's mean. */
  private void atDoses(double[] byLevel, double[] out) {
    int single = scoring.single();
    System.arraycopy(byLevel, 0, out, 0, single);
    if (scoring.windows().length == 1) {
      out[single] = Matrices.dot(scoring.windows()[0], byLevel);
    } else if (scoring.windows().length > 1) {
      Arrays.fill(inWindows, 0);
      MATH.addRows(windowsByLevel, inWindows.length, 0, byLevel, 0, levels.count(), inWindows);
      System.arraycopy(inWindows, 0, out, single, scoring.windows().length);
    }
  }

  private double[] atDoses(double[] byLevel) {
    double[] out = new double[doses()];
    atDoses(byLevel, out);
    return out;
  }

  @Override
  public double[] densities() {
    return atDoses(density);
  }

  @Override
  public double mu(int dose) {
    return atDoses(mu)[dose];
  }

  @Override
  public double threshold(int dose) {
    return thresholds[dose];
  }

  @Override
  public double outcome() {
    return outcome;
  }

  /** At the subject's own dose and not at the node, so that a level's width adds no noise. */
  @Override
  public double mu() {
    return subject.ownMu();
  }

  @Override
  public double inverseDensity() {
    return contributes ? Indicator.inverse(density[own]) * subject.outcomeFactor() : 0;
  }

  @Override
  public double seenPerDensity() {
    return contributes ? Indicator.inverse(density[own]) * subject.seenWeight() : 0;
  }

  /** Only the threshold of the subject's own level matters. */
  @Override
  public int dosesPerThreshold() {
    return doses();
  }

  @Override
  public double z(int threshold) {
    return z[own];
  }

  @Override
  public double phi(int threshold) {
    return phi[own];
  }

  @Override
  public double s(int threshold) {
    return s[own];
  }

  @Override
  public double sPrime(int threshold) {
    return contributes ? phi[own] * indicator.dzDpi(density[own]) : 0;
  }
}
