package org.dosetrim.internal.doses;

/** The 0%, 5%, 50%, 95% and 100% quantiles of the doses that have any weight. */
public record DoseQuantiles(double min, double low, double median, double high, double max) {}
