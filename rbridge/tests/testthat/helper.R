# The tests skip where the Python side is not set up, unless YEARCLASS_REQUIRE_R is set.
needs_python <- function() {
  tryCatch(yc_stan_program(), yearclass_error = function(error) {
    if (nzchar(Sys.getenv("YEARCLASS_REQUIRE_R"))) stop(error)
    skip(conditionMessage(error))
  })
}

# An invented stock that is fished down and then eased.
years <- 2001:2010
catch <- data.frame(year = years, catch = c(100, 300, 500, 700, 700, 600, 500, 400, 300, 300))
survey <- data.frame(
  year = years, value = c(1530, 1410, 1370, 1150, 1040, 850, 820, 700, 760, 740), cv = 0.1
)
settings <- list(
  model = "age",
  stock = list(
    name = "K\u014dura", years = range(years), ages = c(1, 8),
    b0 = list(start = 8000, bounds = c(3000, 50000), prior = "uniform-log")
  ),
  natural_mortality = list(m = 0.3),
  maturity = list(shape = "logistic", a50 = 3, ato95 = 1),
  growth = list(linf = 60, k = 0.3, t0 = 0, cv = 0.1),
  weight = list(a = 1e-8, b = 3),
  recruitment = list(steepness = 0.8),
  selectivity = list(trawl = list(shape = "logistic", a50 = 3, ato95 = 1.5)),
  fishery = list(trawl = list(selectivity = "trawl", u_max = 0.7)),
  index = list(survey = list(
    file = "data/survey.csv", selectivity = "trawl",
    q = list(prior = "lognormal", mean = 0.3, cv = 0.5)
  )),
  future = list(ycs = "mean"),
  fit = list(warmup = 100, draws = 150, chains = 2)
)

new_project <- function() {
  needs_python()
  yc_write_project(tempfile(), settings, list(catch = catch, survey = survey))
}

sampled <- local({
  kept <- NULL
  function() {
    if (is.null(kept)) {
      project <- new_project()
      kept <<- list(project = project, fit = yc_fit(project, seed = 7))
    }
    kept
  }
})

estimate <- function(fit, name, column = "median") {
  rows <- yc_show(fit, "quantities")
  rows[[column]][rows$quantity == name]
}
