#' Stock status
#'
#' The last year's SSB against the target and the limits, in the standard wording.
#'
#' @inheritParams yc_load
#' @param target,soft_limit,hard_limit Fractions of B0. One that is left out is
#'   the project's, or else the default.
#' @return A data frame.
#' @export
yc_status <- function(source, run = NULL, target = NULL, soft_limit = NULL, hard_limit = NULL) {
  ask("status", given())
}

#' Project the stock
#'
#' Projects every draw under each catch option. A run that has no fit is fitted
#' first.
#'
#' @inheritParams yc_profile
#' @param years How many years to project.
#' @param catches Constant total catches, each of which is an option.
#' @param option Options by name, as under `[projection]`, such as
#'   `list(rising = list(catch = c(500, 600)))`.
#' @inherit yc_profile return
#' @examples
#' \dontrun{
#' yc_show(yc_projection("hake", 5, catches = c(1000, 2000)), "risk")
#' }
#' @export
yc_projection <- function(project, years = NULL, catches = NULL, option = NULL, run = "base") {
  catches <- several(catches)
  ask("projection", given())
}

#' Find yields
#'
#' MSY, per-recruit rates and any simulated yields. A run that has no fit is
#' fitted first.
#'
#' @inheritParams yc_profile
#' @param mcy,cay,toothfish Whether to find the maximum constant yield, the
#'   current annual yield, and the catch under the toothfish rule.
#' @param simulations How many futures to simulate for those.
#' @inherit yc_profile return
#' @export
yc_yields <- function(project, mcy = NULL, cay = NULL, toothfish = NULL, simulations = NULL,
                      run = "base") {
  ask("yields", given())
}
