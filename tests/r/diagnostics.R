# The diagnostics of `fit` by coda, posterior and loo, in the columns of yearclass's tables.
chains <- coda::as.mcmc.list(fit)
draws <- posterior::as_draws(fit)
each <- function(measure) unname(apply(draws, 3, measure))

z <- sapply(chains, function(chain) coda::geweke.diag(chain)$z)
welch <- lapply(chains, coda::heidel.diag, eps = 0.02)
share_passing <- function(test) rowMeans(sapply(welch, function(chain) chain[, test] %in% 1))

convergence <- data.frame(
  parameter = posterior::variables(draws),
  rhat = each(posterior::rhat),
  ess_bulk = each(posterior::ess_bulk),
  ess_tail = each(posterior::ess_tail),
  geweke_z = unname(apply(z, 1, function(scores) scores[which.max(abs(scores))])),
  geweke_pass = unname(rowMeans(abs(z) < qnorm(0.975))),
  stationarity_pass = share_passing("stest"),
  halfwidth_pass = share_passing("htest")
)

# ArviZ takes the efficiency from split chains and rounds the tail's length down. loo rounds it up.
# Given the same tails, the two should agree exactly.
with_our_tails <- function(densities) {
  n <- nrow(densities) * ncol(densities)
  efficiency <- apply(densities, 3, function(x) posterior::ess_mean(exp(x - max(x)))) / n
  tail <- floor(3 * sqrt(n / efficiency))
  found <- loo::loo(densities, r_eff = 9 * n / (tail - 0.5)^2)
  data.frame(
    elpd = unname(found$pointwise[, "elpd_loo"]),
    p_loo = unname(found$pointwise[, "p_loo"]),
    pareto_k = unname(found$diagnostics$pareto_k)
  )
}

found <- list(convergence = convergence)
if (!is.null(fit$draws$log_likelihood)) suppressWarnings({
  found$elpd <- loo::loo(fit)$estimates["elpd_loo", "Estimate"]
  found$loo <- with_our_tails(yearclass:::stacked(fit$draws$log_likelihood))
})
found
