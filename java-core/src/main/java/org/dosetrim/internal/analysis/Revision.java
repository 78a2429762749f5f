package org.dosetrim.internal.analysis;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.Settings;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.ColumnLabels;

/**
 * What an analysis is asked for once some of its settings are changed.
 *
 * @param asked the settings that the earlier analysis was given, or null where that was not kept
 * @param changed the settings that are named now. One that the changes lack returns to its default
 */
public record Revision(
    StoredResult effect, List<String> asked, Settings changes, List<String> changed) {
  /** Each of these takes the place of another that was given. */
  private static final Map<String, String> REPLACES =
      Map.of("softness", "epsilon", "epsilon", "softness", "by", "group_order");

  public Settings settings() {
    Settings resolved = effect.settings();
    Set<String> kept = new HashSet<>(asked == null ? Setting.given(resolved) : asked);
    // Otherwise other doses could move the reference, and a bandwidth would select the kernel.
    kept.add("reference");
    if (changed.contains("bandwidth")) {
      kept.add("smoother");
    }
    if (changed.contains("smoother")) {
      kept.removeIf(name -> name.equals("reference") && asked != null && !asked.contains(name));
      // A bandwidth that suited one smoother does not suit the other.
      kept.removeIf(name -> name.equals("bandwidth") && !sameSmoother());
    }
    if (Stream.of("debias", "kernel", "quadrature").anyMatch(changes::has)) {
      kept.remove("smoother");
    }
    changed.forEach(name -> kept.remove(REPLACES.get(name)));
    Settings settings = Settings.defaults();
    for (String name : kept) {
      settings = settings.with(name, resolved.get(name));
    }
    for (String name : changed) {
      settings = settings.with(name, changes.has(name) ? changes.get(name) : null);
    }
    return settings;
  }

  private boolean sameSmoother() {
    return Setting.SMOOTHER.in(changes) == Setting.SMOOTHER.in(effect.settings());
  }

  public ColumnLabels labels(ColumnLabels more) {
    return effect.about().study().columnLabels().with(more);
  }
}
