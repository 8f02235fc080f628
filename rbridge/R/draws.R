#' A fit's draws, for posterior, coda and loo
#'
#' `yc_samples()` gives plain arrays. `posterior::as_draws()` and its relatives,
#' `coda::as.mcmc.list()` and `loo::loo()` take a fit as it is.
#'
#' @param fit,x A [yearclass_fit] that was sampled.
#' @param name One number, such as `"b0"` or `"ssb[2018]"`, or a whole variable,
#'   such as `"ssb"`.
#' @param variables Any such names. By default, the rows of the `convergence`
#'   table: the parameters that were sampled, and the headline quantities.
#' @param ... Passed on to `loo::loo()`, and otherwise not used.
#' @return From `yc_samples()`, a matrix by draw and chain, with a third
#'   dimension for a whole variable. This is R's usual order: Python has the
#'   chain first. For `loo()`, a point is one year of an index or a composition.
#' @examples
#' \dontrun{
#' fit <- yc_load("hake")
#' mean(yc_samples(fit, "b0") > 40000)
#' posterior::summarise_draws(posterior::as_draws(fit, c("b0", "ssb")))
#' coda::geweke.diag(coda::as.mcmc.list(fit))
#' loo::loo(fit)
#' }
#' @export
yc_samples <- function(fit, name) {
  posterior <- draws_of(fit, "posterior")
  if (name %in% names(posterior)) {
    return(posterior[[name]])
  }
  values <- stacked(posterior, name)
  matrix(values, nrow(values), dimnames = list(draw = NULL, chain = NULL))
}

draws_of <- function(fit, group) {
  if (!inherits(fit, "yearclass_fit")) {
    refuse("This is not a fit. Give the result of yc_fit() or yc_load().")
  }
  if (is.null(fit$draws)) {
    refuse("This fit has no draws. Run yc_fit() without `mode`.")
  }
  if (is.null(fit$draws[[group]])) {
    refuse("This fit's draws have no ", group, ".")
  }
  fit$draws[[group]]
}

# An array by draw, chain and number, in the order that was asked for.
stacked <- function(group, wanted = NULL) {
  numbers <- Map(function(name, values) {
    if (length(dim(values)) == 2) name else paste0(name, "[", dimnames(values)[[3]], "]")
  }, names(group), group)
  owners <- rep(names(group), lengths(numbers))
  numbers <- unlist(numbers, use.names = FALSE)
  unknown <- setdiff(wanted, c(owners, numbers))
  if (length(unknown) > 0) {
    near <- numbers[owners == sub("[[].*", "", unknown[1])]
    known <- toString(if (length(near) > 0) near else names(group), width = 300)
    refuse('There are no draws of "', unknown[1], '". Choose from: ', known, ".")
  }
  values <- array(
    unlist(group, use.names = FALSE),
    c(dim(group[[1]])[1:2], length(numbers)),
    list(draw = NULL, chain = NULL, variable = numbers)
  )
  if (is.null(wanted)) {
    return(values)
  }
  chosen <- unlist(lapply(wanted, function(name) which(owners == name | numbers == name)))
  values[, , unique(chosen), drop = FALSE]
}

monitored <- function(fit, variables) {
  default <- fit$tables[["convergence"]]$parameter
  stacked(draws_of(fit, "posterior"), if (is.null(variables)) default else variables)
}

#' @rdname yc_samples
#' @exportS3Method posterior::as_draws
as_draws.yearclass_fit <- function(x, variables = NULL, ...) {
  posterior::as_draws_array(monitored(x, variables))
}

#' @rdname yc_samples
#' @exportS3Method posterior::as_draws_array
as_draws_array.yearclass_fit <- as_draws.yearclass_fit

#' @rdname yc_samples
#' @exportS3Method posterior::as_draws_df
as_draws_df.yearclass_fit <- function(x, variables = NULL, ...) {
  posterior::as_draws_df(as_draws.yearclass_fit(x, variables))
}

#' @rdname yc_samples
#' @exportS3Method posterior::as_draws_matrix
as_draws_matrix.yearclass_fit <- function(x, variables = NULL, ...) {
  posterior::as_draws_matrix(as_draws.yearclass_fit(x, variables))
}

#' @rdname yc_samples
#' @exportS3Method coda::as.mcmc.list
as.mcmc.list.yearclass_fit <- function(x, variables = NULL, ...) {
  values <- monitored(x, variables)
  labels <- list(NULL, dimnames(values)$variable)
  coda::mcmc.list(lapply(seq_len(ncol(values)), function(chain) {
    coda::mcmc(matrix(values[, chain, ], nrow(values), dimnames = labels))
  }))
}

#' @rdname yc_samples
#' @exportS3Method loo::loo
loo.yearclass_fit <- function(x, ...) {
  densities <- stacked(draws_of(x, "log_likelihood"))
  # A large composition's likelihood is too small for a double, and its scale does not matter here.
  likelihoods <- exp(sweep(densities, 3, apply(densities, 3, max)))
  loo::loo(densities, r_eff = loo::relative_eff(likelihoods), ...)
}
