package org.dosetrim.internal.engine;

import java.util.Arrays;
import org.dosetrim.Contrast;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** Which function was called, with the settings that it alone refuses or needs. */
public enum Question {
  CURVE(Target.CURVE),

  EFFECT(Target.EFFECT) {
    @Override
    void check(Settings settings, DoseSpace space) {
      double[] threshold = Setting.THRESHOLD.in(settings);
      if (Setting.TRIM.givenIn(settings) || (threshold != null && threshold.length > 1)) {
        throw new InputException(
            "An effect needs one fixed `threshold`, since it compares doses among the subjects retained at both."
                + " It cannot take `trim` or a threshold for each dose.");
      }
    }

    @Override
    Settings withDefaults(Settings settings, PreparedData data) {
      Settings withDoses = super.withDefaults(settings, data);
      return Setting.REFERENCE.givenIn(settings)
          ? withDoses
          : withDoses.reference(data.layout.space().user(data.defaultReference()));
    }
  },

  SLOPE(Target.SLOPE) {
    @Override
    void check(Settings settings, DoseSpace space) {
      super.check(settings, space);
      if (space instanceof DiscreteDoses) {
        throw new InputException(
            "A discrete treatment has no slope. Compare its levels with estimate_effect.");
      }
      SettingsCheck.refuseTrim(settings, "a slope");
      SettingsCheck.requireSmoothEstimator(settings, "A slope");
      if (Setting.AT.givenIn(settings)
          && !Arrays.stream(space.working(Setting.AT.in(settings)))
              .allMatch(dose -> dose != DoseSpace.ZERO)) {
        throw new InputException(
            "`at` has 0, where this dose has no slope. Leave it out, and use estimate_effect for it.");
      }
    }

    @Override
    boolean includesZero() {
      return false;
    }
  };

  final Target target;

  Question(Target target) {
    this.target = target;
  }

  static Question of(Target target) {
    return valueOf(target.name());
  }

  void check(Settings settings, DoseSpace space) {
    if (Setting.REFERENCE.givenIn(settings)
        || Setting.CONTRAST.in(settings) != Contrast.DIFFERENCE) {
      throw Text.error(
          "`%s` belongs to estimate_effect; a %s has none.",
          Setting.REFERENCE.givenIn(settings) ? "reference" : "contrast", Text.name(this));
    }
  }

  /** Whether the default doses include the zero of a semicontinuous dose. */
  boolean includesZero() {
    return true;
  }

  Settings withDefaults(Settings settings, PreparedData data) {
    if (Setting.AT.givenIn(settings)) {
      return settings;
    }
    return settings.at(
        Arrays.stream(data.defaultDoses())
            .filter(dose -> includesZero() || dose != DoseSpace.ZERO)
            .map(data.layout.space()::user)
            .toArray());
  }
}
