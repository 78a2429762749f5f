package org.dosetrim.internal.checks;

/** Rows that are alone in a level of a fixed effect were left out. That biases nothing. */
@Code(name = "singletons", topic = "dropped rows")
record Singletons(int dropped, int kept) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        dropped > 0,
        "Dropped {rows:row} alone in a level of a fixed effect, with nothing to be compared with; {kept} remain.",
        dropped,
        kept);
  }
}
