package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import org.dosetrim.Settings;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.settings.Setting;

/** How an estimate weighs the doses near its own, and how it integrates over them. */
public sealed interface Smoothing extends Serializable permits KernelSmoothing, NoSmoothing {
  /** What resolved settings ask for. */
  static Smoothing of(DoseSpace space, Settings settings) {
    return switch (space.type()) {
      case DISCRETE -> new NoSmoothing(space.grid());
      case CONTINUOUS ->
          new KernelSmoothing(
              space.grid(),
              KernelFunction.of(Setting.KERNEL.in(settings)),
              Setting.QUADRATURE.in(settings),
              Setting.chosen(Setting.BANDWIDTH.in(settings)));
    };
  }

  /** The paper's h, or 0 where nothing is smoothed. */
  double bandwidth();

  boolean sumsOverNodes();

  /** Whether the sum over nodes is too coarse to see the kernel at a dose. */
  boolean stepsOverKernel(double dose);

  DoseWeights weights(double[] doses);

  /** The rule for integrals against the weights of these doses. */
  Rule rule(double[] doses);
}
