package org.dosetrim.internal.score;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A value that a score gives for each subject and dose, and whose weighted sum a pass keeps. */
public enum Moment {
  /** Theorem 1's uncentred influence value of the numerator. */
  NUM(Role.COVARYING),

  /** The same for the denominator. Its mean is the share retained. */
  DEN(Role.COVARYING),

  /** For a ratio of an effect's two means, the one-step value of m0 s1. */
  REFERENCE_NUM(Role.COVARYING),
  /** The same for a difference, which needs only its mean. */
  REFERENCE_MEAN(Role.MEAN),
  /** Its plug-in part. */
  REFERENCE_PLUGIN(Role.MEAN),
  /** For a slope, the DEN of the level weights. */
  LEVEL_DEN(Role.MEAN),
  /** Their NUM. For a trend, the outcome times DEN. */
  LEVEL_NUM(Role.MEAN),
  /** The plug-in part of NUM: m = INT K S mu du. */
  PLUGIN_NUM(Role.MEAN),

  /** The plug-in part of DEN: s = INT K S du. */
  PLUGIN_DEN(Role.MEAN),

  /** The derivative of NUM's own-dose term in the scaled threshold. */
  OWN_NUM_SLOPE(Role.MEAN),

  /** The same for DEN. */
  OWN_DEN_SLOPE(Role.MEAN),

  /**
   * The weight on the subject's own outcome, K(A - a) S / pi. For a trend, that on their own slope.
   */
  OUTCOME_WEIGHT(Role.WEIGHT),

  /** For an effect, that weight at the reference dose. */
  REFERENCE_WEIGHT(Role.WEIGHT);

  /** What a pass keeps beside the sum. */
  public enum Role {
    /** Products between doses, since influence values are made of these. */
    COVARYING,
    /** Nothing more. */
    MEAN,
    /** Squares, for the effective sample size. */
    WEIGHT
  }

  private final Role role;

  Moment(Role role) {
    this.role = role;
  }

  /** Those of some moments that have a role, in the order above. */
  public static List<Moment> withRole(Set<Moment> moments, Role role) {
    return moments.stream().filter(moment -> moment.role == role).sorted().toList();
  }

  static Set<Moment> union(Set<Moment> moments, Moment... more) {
    return Stream.concat(moments.stream(), Stream.of(more)).collect(Collectors.toSet());
  }
}
