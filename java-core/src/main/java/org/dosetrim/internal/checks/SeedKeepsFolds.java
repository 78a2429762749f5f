package org.dosetrim.internal.checks;

import org.dosetrim.Settings;
import org.dosetrim.internal.settings.Setting;

/** A new seed was given where nothing is fitted again. */
@Code(name = "seed_keeps_folds", topic = "the inputs")
public record SeedKeepsFolds(Settings before, Settings after) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        !Setting.SEED.in(before).equals(Setting.SEED.in(after)),
        "Here `seed` changes only the simulation behind the bands. To draw other folds, give it to dose_analysis.");
  }
}
