package org.dosetrim.internal.checks;

import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.internal.notice.Notice;

/** One check, with its test, its {@link Code} and its advice. Its fields are its evidence. */
public interface CheckRule {
  void check(Notices out);

  default List<Notice> notices() {
    Notices out = new Notices(this, null);
    check(out);
    return out.found;
  }

  static List<Notice> run(CheckRule... rules) {
    return Stream.of(rules).flatMap(rule -> rule.notices().stream()).toList();
  }
}
