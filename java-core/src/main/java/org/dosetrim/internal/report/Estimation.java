package org.dosetrim.internal.report;

import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;

/** A result with the nuisances that it came from: what a follow-up works on. */
public record Estimation(
    PreparedData data, Estimand estimand, Findings findings, InfluenceFunction influence) {}
