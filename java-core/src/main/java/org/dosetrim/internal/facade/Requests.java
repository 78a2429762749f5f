package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.util.Arrays;
import org.dosetrim.Estimator;
import org.dosetrim.Kernel;
import org.dosetrim.Quadrature;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.estimate.Estimand;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.Request;
import org.dosetrim.internal.model.Indicator;

/** Settings, from the JSON that R and Python send and back to the JSON that they show. */
final class Requests {
  private Requests() {}

  static Request parse(Arguments settings, Layout layout, boolean effect) {
    double[] grid = layout.grid().nodes();
    Request request = new Request();
    request.effect = effect;
    request.at = settings.optional("at", name -> settings.doses(name, layout.levels(), grid));
    request.reference =
        settings.optional("reference", name -> settings.dose(name, layout.levels(), grid));
    request.threshold = settings.optional("threshold", settings::numbers);
    request.trim = settings.optional("trim", settings::number);
    request.softness = settings.optional("softness", settings::candidates);
    request.epsilon = settings.optional("epsilon", settings::candidates);
    request.bandwidth =
        settings.has("bandwidth") ? settings.candidates("bandwidth") : request.bandwidth;
    request.kernel = settings.constant("kernel", Kernel.class, request.kernel);
    request.estimator = settings.constant("estimator", Estimator.class, request.estimator);
    request.quadrature = settings.constant("quadrature", Quadrature.class, request.quadrature);
    request.level = settings.has("level") ? settings.number("level") : request.level;
    request.seed = settings.has("seed") ? settings.whole("seed") : request.seed;
    request.threads = settings.optional("threads", settings::count);
    request.check(layout);
    return request;
  }

  /** The settings as used. Given again, they repeat the estimate with no tuning. */
  static JsonObject resolved(Fit fit) {
    Estimand estimand = fit.estimand;
    Layout layout = estimand.model().layout();
    Request request = fit.request;
    Indicator indicator = estimand.indicator();
    Object threshold =
        request.threshold != null && request.threshold.length > 1
            ? request.threshold
            : (Object) estimand.thresholds()[0];
    JsonObject settings =
        Json.object(
            "at",
            Arrays.stream(estimand.doses()).mapToObj(dose -> Json.dose(dose, layout)).toList());
    if (request.effect) {
      settings.add("reference", Json.of(Json.dose(estimand.reference(), layout)));
    }
    Json.object(
            "threshold",
                request.trim != null || request.estimator == Estimator.UNTRIMMED ? null : threshold,
            "trim", request.trim,
            "softness", indicator.form() == Indicator.Form.SOFTNESS ? indicator.width() : null,
            "epsilon", indicator.form() == Indicator.Form.EPSILON ? indicator.width() : null,
            "bandwidth", layout.discrete() ? null : estimand.smoothing().bandwidth(),
            "kernel", request.kernel,
            "estimator", request.estimator,
            "quadrature", request.quadrature,
            "level", request.level,
            "seed", request.seed)
        .asMap()
        .forEach(settings::add);
    return settings;
  }
}
