package org.dosetrim.internal.result;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.text.Value;

/**
 * What the estimates of a result are.
 *
 * @param label for an axis
 * @param groups the label of each group of rows, or none
 */
public record Quantity(
    Target target, Estimates.Scale scale, Origin origin, String label, List<String> groups) {
  /** How a result was made. Only one that was estimated can have nuisances. */
  public enum Origin {
    ESTIMATED,
    POOLED,
    COMPARED
  }

  /** Whether its rows have p-values. */
  public boolean tested() {
    return target.tested() || origin == Origin.COMPARED;
  }

  /** What the global test assumes. */
  public String hypothesis() {
    return origin == Origin.COMPARED ? "Test of no difference between groups" : target.hypothesis();
  }

  Map<String, Object> encode() {
    return Value.map(
        "target", target, "scale", scale, "origin", origin, "value_label", label, "groups", groups);
  }

  /** Version 0.1.0 stored none of this, and had only curves and effects. */
  static Quantity decode(Value about, boolean hasReference) {
    return new Quantity(
        about
            .get("target")
            .orElse(
                hasReference ? Target.EFFECT : Target.CURVE, value -> value.constant(Target.class)),
        about
            .get("scale")
            .orElse(Estimates.Scale.PLAIN, value -> value.constant(Estimates.Scale.class)),
        about.get("origin").orElse(Origin.ESTIMATED, value -> value.constant(Origin.class)),
        about.get("value_label").orElse(null, Value::text),
        about.get("groups").texts());
  }
}
