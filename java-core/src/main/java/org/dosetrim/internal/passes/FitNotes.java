package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.List;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.notice.Notice;

/**
 * What a cross-fit leaves with its nuisances.
 *
 * @param adjustedFor the covariates as the user named them, or null where they are not known
 * @param remarks what it did that a reader should know, and that needed no notice
 * @param categoryOrder columns "name=label", in the order that the user's factors give them
 * @param followUp null unless the outcome is a time to an event
 * @param record null for predictions that the user made, or that version 0.1.0 did
 */
public record FitNotes(
    List<String> adjustedFor,
    List<Notice> notices,
    List<String> remarks,
    List<String> categoryOrder,
    PanelNotes panel,
    FollowUpNotes followUp,
    FitRecord record)
    implements Serializable {
  public static final FitNotes NONE =
      new FitNotes(null, List.of(), List.of(), List.of(), PanelNotes.NONE, null, null);
}
