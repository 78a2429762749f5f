package org.dosetrim.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.dosetrim.internal.data.Audit;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.DoseQuantiles;
import org.dosetrim.internal.data.FaultCount;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.WorkingRows;
import org.dosetrim.internal.text.Text;

/** Audited nuisances, with what is learnt about them once: their summary, model and defaults. */
public final class PreparedData {
  /** Below this density, the square of the weight 1 / pi could overflow. */
  private static final double MIN_OWN_DENSITY = 1e-100;

  /** It gives working doses. */
  public final Runner runner;

  public final long checksum;
  public final Layout layout;
  public final DataSummary summary;
  public final NuisanceModel model;
  private DoseQuantiles doseQuantiles;
  private List<Heap> heaps;
  private final Map<List<String>, Groups> groups = new HashMap<>();
  private final Map<Class<?>, Object> learnt = new HashMap<>();
  private boolean ownDensitiesChecked;

  private static Pass<FaultCount> zeroDensities(NuisanceModel model) {
    Pass.Summarise<FaultCount> summarise =
        blocks -> {
          FaultCount zeros = new FaultCount();
          Subject subject = new Subject(model);
          blocks.forEachRow(
              (block, row) -> {
                if (subject.moveTo(block, row).contributesOwnDose()
                    && subject.ownDensity() < MIN_OWN_DENSITY) {
                  zeros.record(block.origin[row]);
                }
              });
          return zeros;
        };
    return new Pass<>("checking the densities", Part.DOSE_MODEL, summarise, FaultCount::merge);
  }

  /** The checksum is what the {@link Audit} gave. */
  public PreparedData(Runner stored, long checksum) {
    runner = WorkingRows.of(stored);
    this.checksum = checksum;
    layout = runner.layout();
    summary = DataSummary.of(runner);
    model = NuisanceModel.of(runner, summary);
  }

  /** The unit of every default: for a continuous dose, its standard deviation. */
  public double doseUnit() {
    return layout.space().unit(summary.doses.sd());
  }

  public double defaultThreshold() {
    return (1 - summary.zeroShare()) * layout.space().defaultThreshold(summary.doses.sd());
  }

  public double defaultZeroThreshold() {
    return 0.1 * summary.zeroShare();
  }

  /** The groups of the setting {@code by}, which may be null. */
  public Groups groups(List<String> by) {
    return by == null
        ? Groups.NONE
        : groups.computeIfAbsent(by, key -> Groups.find(runner, model.rows(), by));
  }

  /** As working doses, like the default reference. */
  public double[] defaultDoses() {
    return layout.space().defaultDoses(this::doseQuantiles);
  }

  public double defaultReference() {
    return layout.space().defaultReference(this::doseQuantiles);
  }

  /** The large heaps of a continuous dose. */
  public List<Heap> heaps() {
    if (heaps == null) {
      heaps = summary.mayHaveHeap() ? findHeaps(Groups.NONE) : List.of();
    }
    return heaps;
  }

  /** The same, with those that are large only within a group. */
  public List<Heap> heaps(Groups within) {
    Map<Double, Double> shares = new TreeMap<>();
    if (within.count() > 1) {
      findHeaps(within).forEach(heap -> shares.merge(heap.dose(), heap.share(), Double::sum));
    }
    heaps().forEach(heap -> shares.put(heap.dose(), heap.share()));
    return shares.entrySet().stream().map(tie -> new Heap(tie.getKey(), tie.getValue())).toList();
  }

  private List<Heap> findHeaps(Groups within) {
    return layout.space() instanceof DiscreteDoses
        ? List.of()
        : HeapSearch.find(runner, within, summary.doses.count());
  }

  public DoseQuantiles doseQuantiles() {
    if (doseQuantiles == null) {
      doseQuantiles = DoseQuantiles.find(runner, summary.doses);
    }
    return doseQuantiles;
  }

  /** Refuses a density of zero at a subject's own dose, for the estimators that divide by it. */
  public void requirePositiveDensities() {
    if (!ownDensitiesChecked) {
      runner
          .run(zeroDensities(model))
          .refuse(
              Text.fill(
                  "At the subjects' own doses, `%s`",
                  layout.has(Part.DENSITY_OBSERVED) ? "density_observed" : "density"),
              "zero value",
              "These settings divide by it. Use the trimmed estimator with `softness`, or a density that allows every observed dose.",
              runner::rowNumber);
      ownDensitiesChecked = true;
    }
  }

  /** What a higher package learns about these nuisances, and need learn only once. */
  public <T> T once(Class<T> kind, Supplier<T> learn) {
    // Learning one thing may learn another, which computeIfAbsent forbids.
    if (!learnt.containsKey(kind)) {
      learnt.put(kind, learn.get());
    }
    return kind.cast(learnt.get(kind));
  }
}
