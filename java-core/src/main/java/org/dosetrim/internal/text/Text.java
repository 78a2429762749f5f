package org.dosetrim.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.dosetrim.InputException;

/** The pieces that messages are made of. */
public final class Text {
  public static final String DELAYED_ENTRY =
      "dosetrim does not offer delayed entry, or times in (start, stop] form. Give one `outcome`: the time since each subject's own entry, with age at entry among the `covariates`.";

  /** What other packages call the time of a delayed entry. */
  private static final List<String> OF_ENTRY = names("entry entry_col entry_time start start_time");

  private static final int MAX_LISTED = 6;

  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\p{Cf}]");

  private Text() {}

  /** A number to four significant digits, or more where its whole part needs them. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "a missing value" : "an infinite value";
    }
    int whole = (int) Math.min(15, Math.log10(Math.max(1, Math.abs(value))) + 1);
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(Math.max(4, whole))).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString();
  }

  /**
   * Fills each %s of a template. Doubles are written as {@link #number}, and lists as {@link
   * #list}.
   */
  public static String fill(String template, Object... values) {
    Object[] words = values.clone();
    for (int i = 0; i < words.length; i++) {
      if (words[i] instanceof Double value) {
        words[i] = number(value);
      } else if (words[i] instanceof List<?> items) {
        words[i] = list(items.stream().map(String::valueOf).toList());
      }
    }
    return String.format(Locale.ROOT, template, words);
  }

  /** The filled template, if the condition holds. */
  public static Optional<String> when(boolean condition, String template, Object... values) {
    return condition ? Optional.of(fill(template, values)) : Optional.empty();
  }

  public static InputException error(String template, Object... values) {
    return new InputException(fill(template, values));
  }

  public static String percent(double share) {
    return String.format(Locale.ROOT, Math.abs(share) < 0.1 ? "%.1f%%" : "%.0f%%", 100 * share);
  }

  /** A count with its noun, which takes an "s" unless the count is 1. */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Such as "2,000". */
  public static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Such as "2,000 subjects". */
  public static String grouped(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** Names that are written with a space between them. */
  public static List<String> names(String spaced) {
    return List.of(spaced.split(" "));
  }

  public static String quoted(String name) {
    return "'" + name + "'";
  }

  /** The first few items, and how many more there are. */
  public static String list(List<String> items) {
    return list(items, MAX_LISTED);
  }

  public static String list(List<String> items, int max) {
    String shown = String.join(", ", items.subList(0, Math.min(items.size(), max)));
    return items.size() <= max ? shown : shown + " and " + (items.size() - max) + " more";
  }

  /** The name of a constant as R and Python spell it. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** The constant with that name, or an input error that lists the choices. */
  public static <E extends Enum<E>> E constant(Class<E> type, String argument, String value) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> names = constants.stream().map(Text::name).toList();
    return constants.get(names.indexOf(choice(argument, value, names)));
  }

  public static String choice(String argument, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw error(
          "`%s` is '%s', but must be one of %s.",
          argument, value, choices.stream().map(Text::quoted).toList());
    }
    return value;
  }

  /** Refuses the name of an argument that is not known. */
  public static void requireKnown(String argument, List<String> known) {
    if (OF_ENTRY.contains(argument) && known.contains("event")) {
      throw error("There is no argument `%s`. %s", argument, DELAYED_ENTRY);
    }
    if (!known.contains(argument)) {
      throw error("There is no argument `%s`. %s", argument, suggestion(argument, known));
    }
  }

  /** A question that offers the nearest known name, or else a list of the known names. */
  public static String suggestion(String given, List<String> known) {
    return nearest(given, known)
        .map(name -> "Did you mean " + quoted(name) + "?")
        .orElse("Choose from " + list(known.stream().map(Text::quoted).toList()) + ".");
  }

  /** The name that was most likely meant, if any. One letter is no misspelling of another. */
  public static Optional<String> nearest(String given, List<String> known) {
    ToDoubleFunction<String> distance =
        name -> LevenshteinDistance.getDefaultInstance().apply(bare(given), bare(name));
    int most = Math.min(given.length() - 1, Math.max(2, given.length() / 3));
    return known.stream()
        .min(Comparator.comparingDouble(distance))
        .filter(name -> distance.applyAsDouble(name) <= most);
  }

  /** In lower case, and without spaces of any kind. */
  public static String bare(String text) {
    return SPACE.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** A number with all its digits, as a label. */
  public static String exact(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** A number with two decimals. */
  public static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", Math.abs(value) < 0.005 ? 0 : value);
  }

  /** Such as "a, b and c". */
  public static String and(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Paragraphs for a terminal. */
  public static String wrapped(List<String> paragraphs) {
    return paragraphs.stream()
        .map(text -> WordUtils.wrap(text, 88, "\n", false))
        .collect(Collectors.joining("\n\n"));
  }

  public static String capitalised(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** A figure to two digits of its margin of error, or as {@link #number} where it has none. */
  public static String rounded(double value, double stdError) {
    if (!(stdError > 0 && Double.isFinite(value + stdError))) {
      return number(value);
    }
    return BigDecimal.valueOf(value)
        .setScale(
            Math.max(0, 1 - (int) Math.floor(Math.log10(2 * stdError))), RoundingMode.HALF_EVEN)
        .toPlainString();
  }

  /** Such as "p = 0.034". */
  public static String pValue(double p) {
    return p < 0.001
        ? "p < 0.001"
        : String.format(Locale.ROOT, p < 0.1 ? "p = %.3f" : "p = %.2f", p);
  }
}
