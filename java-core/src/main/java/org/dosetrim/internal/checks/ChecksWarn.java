package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.internal.notice.Notice;

/** The one warning that an analysis raises. */
@Code(name = "checks_warn", topic = "the inputs")
public record ChecksWarn(List<Notice> review) implements CheckRule {

  @Override
  public void check(Notices out) {
    List<String> failed = Review.failed(review);
    out.warnIf(
        !failed.isEmpty(),
        "Read the analysis's `checks` before you rely on it. They warn of: {checks}.",
        String.join(", ", failed));
  }
}
