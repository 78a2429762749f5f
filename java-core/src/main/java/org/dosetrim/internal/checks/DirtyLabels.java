package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.internal.doses.Labels;

/** Labels that were most likely meant as one, or as missing. They are null for numbers. */
@Code(name = "dirty_labels", topic = "the inputs")
public record DirtyLabels(String column, List<String> labels) implements CheckRule {

  @Override
  public void check(Notices out) {
    List<String> dirty = labels == null ? List.of() : Labels.alike(labels);
    out.warnIf(
        !dirty.isEmpty(),
        "{column:quoted} has labels that are blank, or that differ only by case or spaces: {labels:quoted}. Each counts as a label of its own. Spell those that mean the same alike, and fill in blank ones or make them missing.",
        column,
        dirty);
  }
}
