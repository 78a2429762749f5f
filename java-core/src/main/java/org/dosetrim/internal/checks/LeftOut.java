package org.dosetrim.internal.checks;

import java.util.Arrays;
import org.dosetrim.internal.inference.Contrasts;

/** The doses that a polynomial does not pass through. */
@Code(name = "left_out", topic = "sparse doses")
public record LeftOut(Contrasts contrasts) implements CheckRule {

  @Override
  public void check(Notices out) {
    long missing = Arrays.stream(contrasts.estimates().values()).filter(Double::isNaN).count();
    out.noteIf(missing > 0, "Left out {missing:dose} with no estimate.", missing);
    out.noteIf(
        contrasts.zeroApart() && Arrays.stream(contrasts.doses()).anyMatch(dose -> dose == 0),
        "Left out dose 0, which is apart from the curve through the positive doses.");
  }
}
