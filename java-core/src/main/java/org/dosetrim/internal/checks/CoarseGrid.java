package org.dosetrim.internal.checks;

/** The sum over nodes steps over the kernel. */
@Code(name = "coarse_grid", topic = "settings")
record CoarseGrid(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> of.kernel != null && of.kernel.stepsOverKernel(of.doses[row.key().dose()])),
        "The nodes of `grid` are too far apart for this `bandwidth` at {doses:doses}, so the sum over them is meaningless. Set `quadrature` to 'exact', or widen `bandwidth`.");
  }
}
