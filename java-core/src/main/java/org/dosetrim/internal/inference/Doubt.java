package org.dosetrim.internal.inference;

import org.dosetrim.Status;

/** Why a dose is not ok. A dose is given the first that holds. */
public enum Doubt {
  NO_THRESHOLD(Status.NO_THRESHOLD),
  NO_SUPPORT(Status.NO_SUPPORT),
  NO_RATIO(Status.NO_RATIO),
  FEW_SUBJECTS(Status.SPARSE),
  FEW_CLUSTERS(Status.SPARSE),
  FEW_RETAINED(Status.SPARSE),
  HEAP(Status.HEAPED),
  GAP(Status.HEAPED),
  NONE_NEARBY(Status.SPARSE),
  TOO_STIFF(Status.MISFIT),
  JUMP(Status.MISFIT),
  EXCESS_RETAINED(Status.IMPLAUSIBLE),
  IMPOSSIBLE_RISK(Status.IMPLAUSIBLE),
  LITTLE_WEIGHT(Status.SPARSE),
  FEW_EVENTS(Status.SPARSE),
  NONE(Status.OK);

  public final Status status;

  Doubt(Status status) {
    this.status = status;
  }
}
