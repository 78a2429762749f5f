package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.settings.Setting;

/** How an estimate weighs the doses near its own, and how it integrates over them. */
public sealed interface Smoothing extends Serializable permits KernelSmoothing, NoSmoothing {
  /** What resolved settings ask for. */
  static Smoothing of(NuisanceModel model, Settings settings) {
    return switch (model.layout().space().type()) {
      case DISCRETE -> new NoSmoothing(model.grid());
      case CONTINUOUS, SEMICONTINUOUS ->
          new KernelSmoothing(
              model.grid(),
              KernelFunction.of(Setting.KERNEL.in(settings)),
              Setting.QUADRATURE.in(settings),
              Setting.chosen(Setting.BANDWIDTH.in(settings)),
              Setting.DEBIAS.in(settings));
    };
  }

  /** The paper's h, or 0 where nothing is smoothed. */
  double bandwidth();

  boolean sumsOverNodes();

  /** Whether the sum over nodes is too coarse to see the kernel at a dose. */
  boolean stepsOverKernel(double dose);

  /** Weights of one shape for each dose. */
  DoseWeights weights(double[] doses, List<WeightShape> shapes);

  default DoseWeights weights(double[] doses) {
    return weights(doses, Collections.nCopies(doses.length, WeightShape.LEVEL));
  }

  /** The rule for integrals against the weights of these doses, which have some degree. */
  Rule rule(double[] doses, int degree);
}
