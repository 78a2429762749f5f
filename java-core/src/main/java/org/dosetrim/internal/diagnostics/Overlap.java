package org.dosetrim.internal.diagnostics;

import org.dosetrim.Table;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.table.Columns;

/** The points of the overlap plot. */
public final class Overlap {
  private static final int MAX_SUBJECTS = 3000;

  private Overlap() {}

  /** The doses of evenly spaced rows, and the densities at them. */
  public static Table of(Estimation estimation) {
    PreparedData data = estimation.data();
    OwnPlace.Reader places = estimation.method().ownPlaces(data);
    long step = (data.model.rows() + MAX_SUBJECTS - 1) / MAX_SUBJECTS;
    Columns table =
        new Columns(data.layout.space().labels())
            .put("dose", new double[0])
            .put("density", new double[0]);
    Subject subject = new Subject(data.model);
    data.runner
        .inOrder("reading the densities", new Block(data.layout, Part.DOSE_MODEL))
        .forEachRow(
            (block, row) -> {
              if (block.origin[row] % step == 0
                  && subject.moveTo(block, row).contributesOwnDose()) {
                table.append(
                    "dose", data.layout.space().user(subject.dose()),
                    "density", places.read(subject, block, row).density());
              }
            });
    return table;
  }
}
