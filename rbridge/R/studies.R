#' Profile the objective
#'
#' The objective by component, with one number held at each of a range of values.
#'
#' @inheritParams yc_run
#' @param parameter A number that is estimated or fixed, such as `"b0"`. With
#'   none, the project's own profiles are done.
#' @param range,points The two ends, and how many evenly spaced values to take.
#' @param values The values themselves, in place of those.
#' @param run The run to study.
#' @return A [yearclass_fit] of the study's tables, which is also stored in the
#'   project. A setting that is left out is the project's, or else the default.
#' @export
yc_profile <- function(project, parameter = NULL, range = NULL, points = NULL, values = NULL,
                       run = "base", workers = NULL, scheduler = NULL) {
  range <- several(range)
  values <- several(values)
  ask("profile", given())
}

#' Refit with the last years taken off
#'
#' `yc_retrospective()` gives the refits and Mohn's rho. `yc_hindcast()` predicts
#' the indices that were left out, and gives their MASE.
#'
#' @inheritParams yc_profile
#' @param peels The most years to take off.
#' @param method `"mode"` or `"mcmc"`.
#' @inherit yc_profile return
#' @export
yc_retrospective <- function(project, peels = NULL, method = NULL, run = "base", workers = NULL,
                             scheduler = NULL) {
  ask("retrospective", given())
}

#' @rdname yc_retrospective
#' @export
yc_hindcast <- function(project, peels = NULL, method = NULL, run = "base", workers = NULL,
                        scheduler = NULL) {
  ask("hindcast", given())
}

#' Sample with the likelihood off
#'
#' @param draws The draws of each chain.
#' @inheritParams yc_profile
#' @inherit yc_profile return
#' @export
yc_effective_prior <- function(project, draws = NULL, run = "base", workers = NULL,
                               scheduler = NULL) {
  ask("effective_prior", given())
}

#' Search for the mode from scattered starts
#'
#' @inheritParams yc_profile
#' @param starts How many searches to make.
#' @param spread How widely their starts are scattered.
#' @inherit yc_profile return
#' @export
yc_jitter <- function(project, starts = NULL, spread = NULL, run = "base", workers = NULL,
                      scheduler = NULL) {
  ask("jitter", given())
}

#' Find Francis's weights for the compositions
#'
#' The project's own weights are not altered.
#'
#' @inheritParams yc_profile
#' @param datasets The compositions to weight.
#' @param tolerance The change in the weights at which to stop.
#' @param max_iterations The most refits to make.
#' @inherit yc_profile return
#' @export
yc_reweighting <- function(project, datasets = NULL, tolerance = NULL, max_iterations = NULL,
                           run = "base", workers = NULL, scheduler = NULL) {
  ask("reweighting", given())
}

#' Refit to simulated data
#'
#' @inheritParams yc_retrospective
#' @param replicates How many sets of data to simulate.
#' @param truth What they come from: the `"fit"`, `"stated"` values or the `"prior"`.
#' @param values The stated values, as a named vector.
#' @param level The share that the intervals should cover.
#' @inherit yc_profile return
#' @export
yc_simulation <- function(project, replicates = NULL, truth = NULL, values = NULL, method = NULL,
                          level = NULL, run = "base", workers = NULL, scheduler = NULL) {
  ask("simulation", given())
}

#' Test whether year-class strengths are lognormal or uniform
#'
#' Fits stock-recruit curves, and tests the strengths about each.
#'
#' @param files A data frame, or the paths of files, with `year`, `ssb` and
#'   `recruits` by calendar year, and perhaps `series` and `recruit_age`.
#' @param recruit_age The age of the recruits.
#' @param tables The settings that a project has under `[tables]`, as a list.
#' @return A list of `table`, with a row for each series and curve, and `ycs`.
#' @export
yc_recruitment <- function(files, recruit_age = NULL, tables = NULL) {
  files <- normalizePath(as_file(files, "stock"), mustWork = FALSE)
  arguments <- given()
  structure(ask("recruitment", arguments), arguments = arguments)
}

#' @param x The result of `yc_recruitment()`.
#' @param y `"delta_aic"`, `"false_uniform"`, or `"curves-"` or `"ycs-"` and
#'   then the name of a series.
#' @inheritParams yc_chart
#' @param ... Not used.
#' @rdname yc_recruitment
#' @export
plot.yearclass_recruitment <- function(x, y = "delta_aic", file = NULL, ...) {
  chkDots(...)
  drawn("recruitment_chart", list(arguments = attr(x, "arguments"), name = y), file)
}
