library(dosetrim)

data("CPS1988", package = "AER")

analysis <- dose_analysis(
  CPS1988, log(wage) ~ experience | education + ethnicity + smsa,
  subset = region == "west", at = c(2, 5, 15, 20, 30, 40), reference = 10,
  labels = c(wage = "weekly wage", experience = "years of experience")
)
analysis
plot(analysis)

analysis$checks[c("check", "status")]
plot(analysis$effect, kind = "profile")
plot(analysis$effect, kind = "balance")
confounding_bounds(analysis)[c("dose", "estimate", "bound_low", "robustness_value")]

analysis$slope
by_place <- update(analysis, by = "smsa")
plot(by_place$effect) + ggplot2::ggtitle("Experience and wages, by place")
compare_groups(by_place)$global_p_value
write_report(analysis, "wages.html")

library(survival)

people <- transform(flchain, years = futime / 365.25, flc = kappa + lambda)
doses <- c(1.5, 2, 4, 5, 6)
deaths <- dose_analysis(
  people, Surv(years, death) ~ flc | age + sex + mgus + sample.yr,
  horizon = 10, at = doses, reference = 3, contrast = "ratio"
)
deaths
plot(deaths$curve)

cox <- coxph(Surv(years, death) ~ splines::ns(log(flc), 3) + age + sex + mgus + sample.yr, people)
at_dose <- function(dose, type) predict(cox, transform(people, flc = dose, years = 10), type = type)
hazard <- function(dose) mean(at_dose(dose, "risk"))
risk <- function(dose) mean(1 - at_dose(dose, "survival"))
round(cbind(
  flc = doses, cox_hazard = sapply(doses, hazard) / hazard(3),
  cox_risk = sapply(doses, risk) / risk(3), ours = deaths$effect$table$estimate
), 2)
