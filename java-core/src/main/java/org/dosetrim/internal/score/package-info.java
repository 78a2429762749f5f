/**
 * The estimators, in scalar code, and the {@code Estimand}. The notation is that of docs/method.md.
 *
 * <p>{@code Theorem1} is the only implementation of the theorem. The paper's two integrals in each
 * value are merged into that of {@code g}, and its terms at the subject's own dose into {@code
 * ownNum}. {@code Y} and {@code mu} are centred, and {@code Score.uncentre} adds the mean back.
 * {@code Theorem1} reads the terms through two interfaces, {@code SubjectTerms} and {@code
 * OwnDose}. Each term is named in one class, and then computed in another:
 *
 * <ul>
 *   <li>{@code den} and {@code num}: {@code Theorem1.score}.
 *   <li>{@code mu(X, u)} and the density at {@code u}: {@code model/Subject}.
 *   <li>{@code g = S - S' pi}: {@code Theorem1.g}. {@code model/StepTable}, which tabulates that
 *       function.
 *   <li>{@code INT K g du}, {@code INT K g mu du}: {@code SubjectTerms.integrateG}. {@code
 *       sums/SubjectScorer}, with {@code sums/IntegralTables} and {@code quadrature/Integrator}.
 *   <li>{@code K(A - a)}, which is the signed {@code W} under {@code debias}: {@code
 *       SubjectTerms.kernel}. {@code quadrature/KernelWeights}, from {@code KernelFunction}.
 *   <li>{@code S'}, and {@code S' mu + S (Y - mu) / pi}: {@code Theorem1.ownDen}, {@code ownNum}.
 *   <li>{@code S}, {@code S'}, {@code mu} and {@code 1 / pi} at the subject's dose. With missing
 *       outcomes the last also carries {@code seen / (1 - q)}: {@code OwnDose}. {@code
 *       sums/OwnDoseTerms}, from {@code model/Indicator}.
 *   <li>The estimate and its gradient: {@code Linearisation.ofRatio}.
 *   <li>The influence value: {@code MomentSums.coefficients}. {@code inference/InfluenceFunction}.
 *   <li>The variance: {@code SamplingDesign.covariance}. {@code MomentSums.covariance}, {@code
 *       inference/Variances}, and with strata {@code sums/StratumTotals}.
 *   <li>Corollary 1; an effect; a ratio; a slope: {@code EstimatedThreshold}; {@code Effect};
 *       {@code RatioEffect}; {@code Slope}.
 * </ul>
 *
 * <p>The spline calls the same {@code Theorem1}. {@code levels/LevelScorer} gives it a discrete
 * treatment's terms, and {@code spline/SplineScoring} takes weighted sums of what it returns.
 *
 * <h2>The slope</h2>
 *
 * <p>If parts {@code p} and {@code q} have one-step values {@code P} and {@code Q}, their product
 * has the one-step value {@code p*q = P q + p Q - p q}. With a level kernel {@code L}, a derivative
 * kernel {@code D}, and {@code u} for {@code m} with the dose in place of both {@code mu} and
 * {@code Y}:
 *
 * <pre>{@code
 * slope = mean(s_L*m_D - s_D*m_L) / mean(s_L*u_D - s_D*u_L)
 * }</pre>
 *
 * <p>Without {@code debias}, {@code L = K} and {@code D = K z}. With it, {@code L = W}, and {@code
 * D} is {@code K} times the cubic for which {@code INT D z^j du = 0, 1, 0, 0}. {@code retained} and
 * {@code effective_n} are those of {@code L}. On the log scale the slope is divided by the dose.
 *
 * <h2>Adding an estimator</h2>
 *
 * <ol>
 *   <li>Add a constant to {@code Estimator}, and its class to the switch in {@code Scores.base}.
 *   <li>In that class, implement {@code Score}: {@code score} writes one subject's moments, and
 *       {@code linearise} turns their means into an estimate and a gradient. {@code trimming} says
 *       who is kept, and {@code addPluginParts} serves effects. {@code OneStepRatio} is an example.
 *       A new moment is a line in {@code Moment}.
 *   <li>Test it against {@code Plain} and in {@code InfluenceTest}, and name it in both wrappers'
 *       help.
 * </ol>
 */
package org.dosetrim.internal.score;
