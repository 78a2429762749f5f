package org.dosetrim.internal.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Median;
import org.dosetrim.Table;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.SmallCells;

/** The points of the overlap plot. */
public final class Overlap {
  private static final int MAX_SUBJECTS = 3000;

  private Overlap() {}

  /** The doses of evenly spaced rows, and the densities at them. */
  public static Table of(Estimation estimation) {
    PreparedData data = estimation.data();
    OwnPlace.Reader places = estimation.method().ownPlaces(data);
    long step = (data.model.rows() + MAX_SUBJECTS - 1) / MAX_SUBJECTS;
    NuisanceModel model = data.model;
    Pass.Summarise<ArrayList<double[]>> read =
        blocks -> {
          ArrayList<double[]> points = new ArrayList<>();
          Subject subject = new Subject(model);
          blocks.forEachRow(
              (block, row) -> {
                if (block.origin[row] % step == 0
                    && subject.moveTo(block, row).contributesOwnDose()) {
                  double density = places.read(subject, block, row).density();
                  points.add(new double[] {block.origin[row], subject.dose(), density});
                }
              });
          return points;
        };
    Pass.Merge<ArrayList<double[]>> join =
        (left, right) -> {
          left.addAll(right);
          return left;
        };
    List<double[]> points =
        data.runner.run(new Pass<>("reading the densities", Part.DOSE_MODEL, read, join));
    points.sort(Comparator.comparingDouble(point -> point[0]));
    DoseSpace space = data.layout.space();
    Columns table =
        new Columns(space.labels()).put("dose", new double[0]).put("density", new double[0]);
    points.forEach(point -> table.append("dose", space.user(point[1]), "density", point[2]));
    return table;
  }

  /**
   * The same with a point for each few similar subjects, at their median dose and density.
   *
   * @param levels those to keep, or null where the dose has none
   */
  public static Table inGroups(Table points, Study study, double[] levels) {
    double[] doses = points.numbers("dose");
    double[] densities = points.numbers("density");
    boolean hasZero = study.treatmentType() == DoseSpace.Type.SEMICONTINUOUS;
    Map<Double, List<Integer>> apart =
        IntStream.range(0, doses.length)
            .filter(i -> levels == null || Arrays.binarySearch(levels, doses[i] + 0.0) >= 0)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> levels != null || (hasZero && doses[i] == 0) ? doses[i] : Double.NaN));
    int strip = SmallCells.FEWEST * (int) Math.sqrt(doses.length / (double) SmallCells.FEWEST + 1);
    Columns table =
        new Columns(study.labels()).put("dose", new double[0]).put("density", new double[0]);
    for (List<Integer> alike : apart.values()) {
      for (List<Integer> near : runs(alike, doses, Math.min(strip, alike.size()))) {
        for (List<Integer> few : runs(near, densities, SmallCells.FEWEST)) {
          table.append("dose", median(few, doses), "density", median(few, densities));
        }
      }
    }
    return table;
  }

  /** Runs of at least some size, in the order of the values. The last takes what is left over. */
  private static List<List<Integer>> runs(List<Integer> points, double[] values, int size) {
    List<Integer> sorted =
        points.stream().sorted(Comparator.comparingDouble(i -> values[i])).toList();
    int count = sorted.size() / size;
    return IntStream.range(0, count)
        .mapToObj(k -> sorted.subList(k * size, k == count - 1 ? sorted.size() : (k + 1) * size))
        .toList();
  }

  private static double median(List<Integer> points, double[] values) {
    return Median.withDefaults().evaluate(points.stream().mapToDouble(i -> values[i]).toArray());
  }
}
