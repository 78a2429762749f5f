package org.dosetrim.internal.engine;

import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.settings.Setting;

/** Which function was called, with the settings that it alone refuses or needs. */
public enum Question {
  CURVE {
    @Override
    void check(Settings settings) {
      if (Setting.REFERENCE.givenIn(settings)) {
        throw new InputException("`reference` belongs to estimate_effect; a curve has none.");
      }
    }
  },

  EFFECT {
    @Override
    void check(Settings settings) {
      double[] threshold = Setting.THRESHOLD.in(settings);
      if (Setting.TRIM.givenIn(settings) || (threshold != null && threshold.length > 1)) {
        throw new InputException(
            "An effect needs one fixed `threshold`, since it compares doses among the subjects retained at both."
                + " It cannot take `trim` or a threshold for each dose.");
      }
    }

    @Override
    Settings withDefaults(Settings settings, PreparedData data) {
      return Setting.REFERENCE.givenIn(settings)
          ? settings
          : settings.reference(data.defaultReference());
    }
  };

  /** The question that resolved settings answer. */
  static Question of(Settings resolved) {
    return Setting.REFERENCE.givenIn(resolved) ? EFFECT : CURVE;
  }

  abstract void check(Settings settings);

  Settings withDefaults(Settings settings, PreparedData data) {
    return settings;
  }
}
