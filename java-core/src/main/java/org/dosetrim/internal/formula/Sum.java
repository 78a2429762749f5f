package org.dosetrim.internal.formula;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dosetrim.internal.text.Text;

/** Terms that are added and taken away from left to right, as in R. */
final class Sum {
  /** By their text without spaces, which do not tell two calls apart. */
  private final Map<String, Expression> added = new LinkedHashMap<>();

  /** The columns that were taken away, which the dot leaves out. */
  final Set<String> removed = new LinkedHashSet<>();

  boolean dot;

  Sum(Expression code) {
    if (code.has("+-") && code.has("<>=&!")) {
      throw Unsupported.refusal(code, "Put each comparison inside I().");
    }
    for (Expression piece : code.split("+-")) {
      boolean brackets = piece.function().equals("(") && !piece.inside().has("|");
      Sum more = brackets ? new Sum(piece.inside()) : new Sum(List.of(piece));
      if (piece.mark().equals("-")) {
        subtract(more);
      } else {
        add(more);
      }
    }
  }

  private Sum(List<Expression> terms) {
    for (Expression term : terms) {
      Expression bare = term.function().equals("(") ? term.inside() : term;
      dot |= bare.text().equals(".");
      if (!bare.text().matches("[01.]?")) {
        added.put(bare.isName() ? bare.plain() : bare.text().replaceAll("\\s", ""), bare);
      }
    }
  }

  private void add(Sum more) {
    if (more.dot) {
      removed.removeIf(column -> !more.removed.contains(column));
      if (!dot) {
        removed.addAll(more.removed);
      }
    }
    dot |= more.dot;
    added.putAll(more.added);
    removed.removeAll(more.added.keySet());
  }

  private void subtract(Sum less) {
    if (less.dot) {
      throw Text.error("The formula takes away the dot. Name the columns to keep instead.");
    }
    less.added.forEach(
        (key, term) -> {
          if (added.remove(key) == null && !term.isName()) {
            throw Text.error(
                "The formula takes away %s, which it never added. To leave a column out of the dot, take away its plain name.",
                term.text());
          }
          if (term.isName()) {
            removed.add(key);
          }
        });
  }

  List<Expression> terms() {
    return List.copyOf(added.values());
  }
}
