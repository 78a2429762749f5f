package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * The groups of {@code by}, and which of them each subject is in.
 *
 * @param labels empty where all subjects form one group
 * @param parts what a pass must read for {@link #of}
 */
public record Groups(List<String> labels, Set<Part> parts, Membership membership)
    implements Serializable {
  public static final Groups NONE = new Groups(List.of(), Set.of(), (block, row) -> 0);

  /** Gives the place of a row's group among the labels, or a negative number. */
  interface Membership extends Serializable {
    int of(Block block, int row);
  }

  public int count() {
    return Math.max(1, labels.size());
  }

  /** It is empty where all subjects form one group. */
  public Optional<String> label(int group) {
    return labels.stream().skip(group).findFirst();
  }

  public int of(Block block, int row) {
    return membership.of(block, row);
  }

  /** The same groups, read from other blocks that hold the same rows. They stay on this machine. */
  public Groups readFrom(Supplier<Block> current) {
    return new Groups(labels, Set.of(), (block, row) -> of(current.get(), row));
  }

  /** The same groups, with those that have these labels first. The order may be null. */
  Groups inOrder(List<String> order) {
    if (order == null) {
      return this;
    }
    List<String> sorted =
        Stream.concat(order.stream().filter(labels::contains), labels.stream()).distinct().toList();
    int[] places = labels.stream().mapToInt(sorted::indexOf).toArray();
    return new Groups(sorted, parts, (block, row) -> places[of(block, row)]);
  }

  /** Some parts, and those that give the groups. */
  public Set<Part> with(Set<Part> others) {
    return Part.with(others, parts.toArray(Part[]::new));
  }

  /** The setting is the name of a covariate, or else a label for each subject. */
  static Groups find(Runner runner, long rows, List<String> by) {
    if (by.size() > 1 && !runner.ordered()) {
      throw new InputException(
          "On Spark, `by` must be the name of a covariate, since rows have no order.");
    }
    return by.size() == 1
        ? ofCovariate(runner, by.get(0))
        : ofLabels(runner.layout().notes().panel().withoutSingletons(by, rows), rows);
  }

  public static Groups ofLabels(List<String> given, long rows) {
    if (given.size() != rows) {
      throw Text.error(
          "`by` has %s labels for %s subjects. %s",
          given.size(),
          rows,
          given.size() <= Limits.GROUPS && given.size() < rows / 2
              ? "To group by several columns, paste them into one, add it to `covariates` and give its name."
              : "Give one for each subject who is analysed. If rows with missing values are dropped, add the column to `covariates` and give its name.");
    }
    List<String> labels =
        given.stream()
            .distinct()
            .sorted(Comparator.comparingDouble(Labels::numberIn).thenComparing(label -> label))
            .toList();
    Limits.check("by", labels.size(), Limits.GROUPS, "groups");
    byte[] codes = new byte[given.size()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = (byte) labels.indexOf(given.get(row));
    }
    return new Groups(labels, Set.of(), (block, row) -> codes[(int) block.origin[row]]);
  }

  /**
   * A cross-fit keeps a category as a column "name=label" of 0 and 1, and a number under its name.
   * A number with missing values has both, and the category comes first.
   */
  private static Groups ofCovariate(Runner runner, String name) {
    Layout layout = runner.layout();
    List<String> columns = layout.covariates();
    List<String> own = Objects.requireNonNullElse(layout.notes().adjustedFor(), List.of());
    List<String> order = layout.notes().categoryOrder();
    int[] categories =
        IntStream.range(0, columns.size())
            .filter(j -> columns.get(j).startsWith(name + "=") && !own.contains(columns.get(j)))
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    j ->
                        order.contains(columns.get(j))
                            ? order.indexOf(columns.get(j))
                            : order.size()))
            .mapToInt(j -> j)
            .toArray();
    int numeric = columns.indexOf(name);
    if (numeric < 0 && categories.length == 0) {
      throw unknown(name, layout);
    }
    Membership category =
        (block, row) -> {
          int found = -1;
          for (int k = 0; k < categories.length; k++) {
            double value = block.covariates[categories[k]][row];
            found = value == 0 ? found : value == 1 && found == -1 ? k : -2;
          }
          return found;
        };
    double[] values =
        runner.run(otherValues(category, numeric)).stream().mapToDouble(value -> value).toArray();
    if (values.length + categories.length > Limits.GROUPS) {
      throw tooMany(name);
    }
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw Text.error(
          "`by` names '%s', but the columns '%s=...' do not put every subject in one group. Give a label for each subject.",
          name, name);
    }
    List<String> labels =
        Stream.concat(
                Arrays.stream(values).mapToObj(Text::exact),
                Arrays.stream(categories)
                    .mapToObj(j -> columns.get(j).substring(name.length() + 1)))
            .toList();
    return new Groups(
        labels,
        Set.of(Part.COVARIATES),
        (block, row) -> {
          int k = category.of(block, row);
          return k >= 0
              ? values.length + k
              : Arrays.binarySearch(values, block.covariates[numeric][row] + 0.0);
        });
  }

  /** A few more distinct values than are allowed, with NaN for a subject who has no one group. */
  private static Pass<TreeSet<Double>> otherValues(Membership category, int numeric) {
    Pass.Summarise<TreeSet<Double>> summarise =
        blocks -> {
          TreeSet<Double> values = new TreeSet<>();
          blocks.forEachRow(
              (block, row) -> {
                int k = category.of(block, row);
                if (k < 0 && values.size() <= Limits.GROUPS) {
                  values.add(
                      k == -1 && numeric >= 0 ? block.covariates[numeric][row] + 0.0 : Double.NaN);
                }
              });
          return values;
        };
    return new Pass<>(
        "finding the groups",
        Set.of(Part.COVARIATES),
        summarise,
        (left, right) -> {
          right.stream().filter(value -> left.size() <= Limits.GROUPS).forEach(left::add);
          return left;
        });
  }

  public static InputException unknown(String name, Layout layout) {
    if (layout.notes().panel().columns().contains(name)) {
      return Text.error(
          "`by` names '%s', a fixed effect whose levels are too many or too small to be groups. Add a coarser column to `covariates`, and give its name.",
          name);
    }
    List<String> covariates =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    return Text.error(
        "`by` names '%s', which is not among the `covariates`. %sAdd it to them, or give a label for each subject.",
        name,
        Text.nearest(name, covariates).map(known -> "Did you mean '" + known + "'? ").orElse(""));
  }

  public static InputException tooMany(String name) {
    return Text.error(
        "`by` names '%s', which has more than %s values, the limit for groups. Merge or cut them into fewer.",
        name, Limits.GROUPS);
  }
}
