package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/**
 * Finds the values of a status that mean censored. A word that speaks against the usual coding
 * leads to a refusal, and never to another coding.
 */
record CensoredValues(Variable column, FollowUpOptions options) {
  private static final Predicate<String> CENSORED =
      words("0(\\.0)?|none|no.?event|event.?free|(right.?)?cens(or(ed)?)?");

  /** Among several kinds of event, "alive" may be one that competes. */
  static final Predicate<String> NO_EVENT = CENSORED.or(words("no|false|alive|living|survived"));

  private static final Predicate<String> MAY_BE_CENSORED =
      NO_EVENT.or(words("(censor|alive|living|withdr).*|lost.to.*|ltfu|unknown"));
  private static final Predicate<String> AN_EVENT =
      words(
          "(dead|death|died|deceased|expired)(\\b.*)?|event|yes|true|fail(ed|ure)?|relapsed?|recurr(ed|ence)|progress(ed|ion)");

  /** These mean something only beside the column's name. */
  private static final Predicate<String> AN_ANSWER = words("[01](\\.0)?|no|false");

  private static final Pattern OF_CENSORING =
      Pattern.compile(
          "(?<!un|no[nt].?)censor|cnsr|lost.?to|ltfu|(?<![a-z]|not.)(is)?(cens|alive|living|survived)(?![a-z])");

  /** A term such as CNSR == 0 or !censored, which says for itself what the event is. */
  private static final Pattern A_RULE = Pattern.compile("==|[!<>~]|^not |1 ?- ?\\D|\\bin\\b");

  private static Predicate<String> words(String pattern) {
    return Pattern.compile("(?i)\\s*(" + pattern + ")\\s*").asMatchPredicate();
  }

  static boolean speaksOfCensoring(String name) {
    return OF_CENSORING.matcher(name.toLowerCase(Locale.ROOT)).find();
  }

  List<Double> find(Variable whole) {
    if (!options.censored().isEmpty()) {
      return options.censored().stream().flatMap(label -> named(label).stream()).toList();
    }
    double usual = usual(whole);
    String first = column.label(usual);
    if (AN_EVENT.test(first)) {
      throw unclear("its coding makes " + column.describe(usual) + " the censored one");
    }
    boolean settled = column.kind().isFactor() && CENSORED.test(first);
    for (double other : column.distinct()) {
      String label = column.label(other);
      // A factor may only have been sorted, which puts "Fracture" before "No fracture".
      boolean opposite =
          denies("no", label, first) || (!options.surv() && denies("not", label, first));
      if (other != usual && !settled && (opposite || MAY_BE_CENSORED.test(label))) {
        throw unclear("its coding makes " + column.describe(other) + " an event");
      }
    }
    if (AN_ANSWER.test(first)
        && speaksOfCensoring(column.name())
        && !A_RULE.matcher(column.name()).find()) {
      throw unclear("its name suggests that it marks the censored, and not the events");
    }
    return List.of(usual);
  }

  /** Where nobody was censored, no row has the label. */
  private List<Double> named(String label) {
    DoubleStream known =
        column.kind() == Variable.Kind.NUMBER
            ? DoubleStream.concat(Arrays.stream(column.distinct()), DoubleStream.of(0))
            : IntStream.range(0, column.labels().size()).asDoubleStream();
    List<Double> found =
        known.filter(value -> column.isCalled(value, label)).distinct().boxed().toList();
    if (found.isEmpty() && !label.equals("none")) {
      throw Text.error(
          "`censored` is '%s', but column '%s' holds only %s. If nobody was censored, give 'none'.",
          label, column.name(), column.describe(column.distinct()));
    }
    return found;
  }

  private double usual(Variable whole) {
    if (column.kind().isFactor() && !column.labels().isEmpty()) {
      return 0;
    }
    double[] values = column.distinct();
    if (column.kind() == Variable.Kind.NUMBER) {
      double[] all = whole.distinct();
      if (Arrays.stream(all).anyMatch(value -> value == 0)
          || Arrays.stream(all).allMatch(value -> value == 1)) {
        return 0;
      }
      if (options.surv() && Arrays.stream(values).allMatch(value -> value == 1 || value == 2)) {
        return 1;
      }
    }
    List<String> labels = Arrays.stream(values).mapToObj(column::label).toList();
    boolean oneInDoubt =
        labels.size() <= 2 || labels.stream().filter(AN_EVENT.negate()).count() == 1;
    Predicate<String> absence =
        label -> labels.stream().anyMatch(other -> denies("no", label, other));
    Predicate<String> plain = oneInDoubt ? NO_EVENT.or(absence) : CENSORED;
    return Arrays.stream(values)
        .filter(value -> plain.test(column.label(value)))
        .findFirst()
        .orElseThrow(() -> unclear("none of them plainly means censored"));
  }

  /** As "no relapse" does "relapse". */
  private static boolean denies(String word, String label, String other) {
    return Text.bare(label.replace('_', ' ')).equals(word + Text.bare(other.replace('_', ' ')));
  }

  private InputException unclear(String reason) {
    return Text.error(
        "%s holds %s, and %s. Give `censored`: the value or values that mean censored, or 'none'.",
        column.title(), column.describe(column.distinct()), reason);
  }
}
