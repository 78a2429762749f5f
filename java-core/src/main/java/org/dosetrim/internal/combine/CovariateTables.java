package org.dosetrim.internal.combine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.table.Columns;

/** One profile or table of balance from those of several imputed data sets. */
public final class CovariateTables {
  private CovariateTables() {}

  /**
   * Each figure is the mean over the data sets that have the covariate, since a rare category can
   * be absent from some. The standard error of the balance follows Rubin's rules.
   */
  public static Columns averaged(List<Columns> tables) {
    if (tables.size() == 1) {
      return tables.get(0);
    }
    Map<List<Object>, List<Map<String, Object>>> alike = new LinkedHashMap<>();
    for (Columns table : tables) {
      Map<Object, Integer> seen = new HashMap<>();
      for (int i = 0; i < table.size(); i++) {
        Map<String, Object> row = table.row(i);
        Object covariate = row.get("covariate");
        alike
            .computeIfAbsent(
                List.of(covariate, seen.merge(covariate, 1, Integer::sum)),
                key -> new ArrayList<>())
            .add(row);
      }
    }
    Columns averaged = new Columns(tables.get(0).labels());
    alike
        .values()
        .forEach(
            rows -> rows.get(0).keySet().forEach(name -> averaged.append(name, cell(rows, name))));
    return averaged;
  }

  private static Object cell(List<Map<String, Object>> rows, String name) {
    if (name.equals("dose") || rows.get(0).get(name) instanceof String || rows.size() == 1) {
      return rows.get(0).get(name);
    }
    if (!name.equals("std_error")) {
      return column(rows, name).mean();
    }
    MeanVariance errors = column(rows, name);
    double within = errors.variance() + Math.pow(errors.mean(), 2);
    return Math.sqrt(
        within + (1 + 1.0 / rows.size()) * Math.pow(column(rows, "difference_after").sd(), 2));
  }

  private static MeanVariance column(List<Map<String, Object>> rows, String name) {
    return MeanVariance.of(rows.stream().mapToDouble(row -> (Double) row.get(name)).toArray());
  }
}
