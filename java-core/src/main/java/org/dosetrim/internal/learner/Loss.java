package org.dosetrim.internal.learner;

/** The negative log-likelihood of each family, as a function of the linear predictor eta. */
enum Loss {
  GAUSSIAN,
  BINOMIAL,
  /** The gamma's, eta + y exp(-eta). */
  VARIANCE;

  /** The least standardised target of a variance, whose loss needs a positive one. */
  static final float MIN_VARIANCE = 1e-6f;

  /** Keeps probabilities strictly between 0 and 1. */
  private static final double MAX_LOGIT = 30;

  /** Past this the variance's loss goes on as a straight line, so that no trial step overflows. */
  private static final double MAX_EXPONENT = 15;

  double link(double mean) {
    return switch (this) {
      case GAUSSIAN -> mean;
      case BINOMIAL -> Math.log(mean / (1 - mean));
      case VARIANCE -> Math.log(mean);
    };
  }

  /** The expected second derivative, where everyone has this mean. */
  double curvature(double mean) {
    return this == BINOMIAL ? mean * (1 - mean) : 1;
  }

  /** Turns eta into the mean. A variance stays within the targets' range. */
  void invert(double[] eta, double maxTarget) {
    for (int i = 0; this == BINOMIAL && i < eta.length; i++) {
      eta[i] = 1 / (1 + Math.exp(-clip(eta[i], -MAX_LOGIT, MAX_LOGIT)));
    }
    for (int i = 0; this == VARIANCE && i < eta.length; i++) {
      eta[i] = clip(Math.exp(eta[i]), MIN_VARIANCE, maxTarget);
    }
  }

  /** Quicker than Math.min and Math.max, which look out for NaN. */
  static double clip(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  /** The weighted sum of the losses. It writes each one's slope and expected second derivative. */
  double evaluate(double[] eta, double[] y, double[] weights, double[] slopes, double[] bends) {
    double sum = 0;
    for (int i = 0; this == GAUSSIAN && i < eta.length; i++) {
      double error = eta[i] - y[i];
      slopes[i] = weights[i] * error;
      bends[i] = weights[i];
      sum += slopes[i] * error / 2;
    }
    for (int i = 0; this == BINOMIAL && i < eta.length; i++) {
      double logit = clip(eta[i], -10 * MAX_LOGIT, 10 * MAX_LOGIT);
      double odds = Math.exp(logit);
      double failure = 1 / (1 + odds);
      slopes[i] = weights[i] * (odds * failure - y[i]);
      bends[i] = weights[i] * odds * failure * failure;
      sum += weights[i] * (Math.log(1 + odds) - y[i] * logit);
    }
    for (int i = 0; this == VARIANCE && i < eta.length; i++) {
      double exponent = -eta[i] < MAX_EXPONENT ? -eta[i] : MAX_EXPONENT;
      double ratio = y[i] * Math.exp(exponent);
      slopes[i] = weights[i] * (1 - ratio);
      bends[i] = weights[i];
      sum += weights[i] * (eta[i] + ratio * (1 - eta[i] - exponent));
    }
    return sum;
  }
}
