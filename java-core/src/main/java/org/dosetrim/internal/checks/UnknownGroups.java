package org.dosetrim.internal.checks;

import java.util.List;
import java.util.Objects;
import org.dosetrim.internal.settings.Setting;

/** It is no error, since settings may be passed back with another {@code by}. */
@Code(name = "unknown_groups", topic = "settings")
record UnknownGroups(Evidence of) implements CheckRule {
  @Override
  public void check(Notices out) {
    List<String> groups = of.estimand.groups().labels();
    List<String> order = Objects.requireNonNullElse(Setting.GROUP_ORDER.in(of.settings), groups);
    out.noteIf(
        !groups.isEmpty() && !groups.containsAll(order),
        "`group_order` has labels of no group, which are ignored. The groups are {groups:quoted}.",
        groups);
  }
}
