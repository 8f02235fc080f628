test_that("draws are by draw, chain and label", {
  fit <- sampled()$fit
  ssb <- yc_samples(fit, "ssb")
  expect_identical(dim(ssb), c(150L, 2L, 10L))
  expect_equal(unname(apply(ssb, 3, median)), estimate(fit, "ssb"))
  expect_equal(yc_samples(fit, "ssb[2005]"), ssb[, , "2005"], ignore_attr = "dimnames")
  expect_error(yc_samples(fit, "ssb[1999]"), "Choose from: ssb[2001]", fixed = TRUE)
})

test_that("posterior takes a fit", {
  skip_if_not_installed("posterior")
  fit <- sampled()$fit
  expect_identical(posterior::variables(posterior::as_draws(fit)), fit$tables$convergence$parameter)
  expect_equal(as.vector(posterior::summarise_draws(fit, "rhat")$rhat), fit$tables$convergence$rhat)
  frame <- posterior::as_draws_df(fit, c("ssb", "b0"))
  expect_identical(posterior::variables(frame), c(paste0("ssb[", years, "]"), "b0"))
  expect_equal(frame$b0[frame$.chain == 2], yc_samples(fit, "b0")[, 2])
})

test_that("coda takes a fit", {
  skip_if_not_installed("coda")
  fit <- sampled()$fit
  chains <- coda::as.mcmc.list(fit, "b0")
  expect_identical(coda::varnames(chains), "b0")
  expect_equal(as.vector(chains[[2]]), yc_samples(fit, "b0")[, 2])
})

test_that("loo takes a fit", {
  skip_if_not_installed("loo")
  fit <- sampled()$fit
  elpd <- suppressWarnings(loo::loo(fit))$pointwise[, "elpd_loo"]
  expect_equal(unname(elpd), fit$tables$loo_points$elpd, tolerance = 1e-3)
})
