package org.dosetrim.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A piece of a formula, in R's syntax.
 *
 * @param mark the operator that came before it, or nothing
 */
record Expression(String mark, String text) {
  private static final String WORD = "[\\p{L}\\p{M}\\p{N}_.]+";
  private static final String IN_BACKTICKS = "`(?:[^`\\\\]++|\\\\.)++`";
  private static final Pattern NAME = Pattern.compile(IN_BACKTICKS + "|" + WORD);
  private static final Pattern CALL =
      Pattern.compile(
          "(?:" + WORD + ":::?|np\\.|numpy\\.)?(" + WORD + ")?\\s*\\((.*)\\)", Pattern.DOTALL);
  private static final Pattern TOKEN =
      Pattern.compile(
          IN_BACKTICKS
              + "|\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*'|:::?|[\\d.]+e[-+]\\d+|"
              + WORD
              + "|\\S");

  Expression(String text) {
    this("", text);
  }

  /** The pieces between those of some one-letter operators that lie outside brackets and quotes. */
  List<Expression> split(String operators) {
    List<Expression> pieces = new ArrayList<>();
    String before = "";
    int start = 0;
    int depth = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String found = token.group();
      if (found.length() == 1) {
        depth += "([{".contains(found) ? 1 : ")]}".contains(found) ? -1 : 0;
        if (depth < 0) {
          return List.of();
        }
        if (depth == 0 && operators.contains(found)) {
          pieces.add(new Expression(before, text.substring(start, token.start()).strip()));
          before = found;
          start = token.end();
        }
      }
    }
    pieces.add(new Expression(before, text.substring(start).strip()));
    return depth == 0 ? pieces : List.of();
  }

  boolean isBalanced() {
    return !split("").isEmpty();
  }

  boolean has(String operators) {
    return split(operators).size() > 1;
  }

  boolean isName() {
    return NAME.matcher(text).matches();
  }

  /** The text, without the backticks of a name. */
  String plain() {
    return isName() && text.startsWith("`") ? text.substring(1, text.length() - 1) : text;
  }

  /** The function that it calls, without its package. Brackets alone call "(". Else it is empty. */
  String function() {
    Matcher call = CALL.matcher(text);
    if (!call.matches() || !new Expression(call.group(2)).isBalanced()) {
      return "";
    }
    return call.group(1) == null ? "(" : call.group(1);
  }

  /** What lies between the brackets of a call. */
  Expression inside() {
    return new Expression(text.substring(text.indexOf('(') + 1, text.length() - 1).strip());
  }

  /** Those of a call. Any name that one was given is its mark. */
  List<Expression> arguments() {
    return inside().split(",").stream()
        .map(
            argument -> {
              List<Expression> sides = argument.split("=");
              return sides.size() > 1 && sides.get(0).isName() && !sides.get(1).text.isEmpty()
                  ? new Expression(
                      sides.get(0).text,
                      argument.text.substring(argument.text.indexOf('=') + 1).strip())
                  : new Expression(argument.text);
            })
        .toList();
  }

  /** Every function that it calls, however deeply. */
  List<String> functions() {
    return wordsBefore("\\(").stream()
        .map(name -> name.replaceFirst("^(np|numpy)\\.", ""))
        .toList();
  }

  /** Every name that may be a column's. */
  List<String> variables() {
    return wordsBefore("(?!\\(|::|=$).*").stream()
        .filter(name -> !name.matches("[\\d.]+L?|TRUE|FALSE"))
        .toList();
  }

  private List<String> wordsBefore(String next) {
    List<String> tokens =
        TOKEN.matcher(text.replace("==", "<") + ";").results().map(MatchResult::group).toList();
    return IntStream.range(0, tokens.size() - 1)
        .filter(i -> tokens.get(i + 1).matches(next))
        .mapToObj(i -> new Expression(tokens.get(i)))
        .filter(Expression::isName)
        .map(Expression::plain)
        .toList();
  }
}
