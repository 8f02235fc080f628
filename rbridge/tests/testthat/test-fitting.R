test_that("a fit is ordinary R data, the same as what was stored", {
  fit <- sampled()$fit
  expect_identical(class(fit$tables$quantities), "data.frame")
  expect_type(fit$tables$quantities$year, "integer")
  expect_identical(fit$provenance$stock, "K\u014dura")
  expect_identical(fit$provenance$seed, 7L)
  expect_equal(yc_show(sampled()$project, "quantities"), fit$tables$quantities)
  expect_equal(yc_load(sampled()$project)$draws$posterior, fit$draws$posterior)
})

test_that("a fit that R saved goes back to Python unchanged", {
  file <- tempfile()
  saveRDS(sampled()$fit, file)
  expect_equal(yc_diagnose(readRDS(file)), sampled()$fit, tolerance = 0)
})

test_that("print and summary give the estimates and the verdict", {
  fit <- sampled()$fit
  expect_output(print(fit), "B0: [0-9 ]+ t \\(95% interval.*The chains")
  expect_identical(summary(fit)$parameters$parameter, c("b0", "q[survey]"))
  expect_output(print(summary(fit)), "depletion 2010.*ess_bulk")
})

test_that("status is the share of the draws", {
  fit <- sampled()$fit
  status <- suppressWarnings(yc_status(fit, target = 0.5))
  above <- mean(yc_samples(fit, "depletion[2010]") >= 0.5)
  expect_equal(status$probability[status$reference == "target"], above)
})

test_that("one value serves where Python takes a list", {
  projected <- yc_projection(sampled()$project, 2, catches = 250)
  expect_equal(yc_show(projected, "projected_catches")$asked[1], 250)
  expect_output(print(summary(projected)), "projection.*risk")
})

test_that("studies run in other processes", {
  profiled <- yc_profile(sampled()$project, "b0", values = c(5000, 6000), workers = 2)
  expect_true(all(c(5000, 6000) %in% profiled$tables$profile$value))
  expect_length(profiled$provenance$warnings, 0)
})

test_that("run does what is asked, and Python's warnings are R's", {
  project <- new_project()
  mode_only <- list(method = "mode", warmup = NULL, draws = NULL, chains = NULL)
  yc_write_project(project, list(fit = mode_only), update = TRUE)
  ran <- yc_run(project, report = FALSE)
  expect_identical(ran$tasks$outcome, "done")
  expect_s3_class(ran$base, "yearclass_fit")
  expect_output(print(ran), "base +fit +done")
  writeLines("", file.path(project$folder, "stray.txt"))
  expect_warning(zip <- yc_archive(project), "stray.txt", class = "yearclass_warning")
  expect_identical(yc_verify_archive(zip)$run, "base")
})

test_that("fits are compared under their names", {
  fit <- sampled()$fit
  compared <- yc_compare(list(held = fit, stored = sampled()$project), to = "none")
  expect_setequal(compared$tables$quantities$source, c("held", "stored"))
  expect_equal(max(abs(compared$tables$quantities$difference), na.rm = TRUE), 0)
  expect_output(print(compared), "quantities")
})

test_that("charts are drawn and saved", {
  fit <- sampled()$fit
  file <- withr::local_tempfile(fileext = ".png")
  withr::with_png(file, plot(fit))
  expect_gt(length(unique(as.vector(png::readPNG(file)))), 20)
  svg <- yc_chart(fit, "curves", names = "maturity", file = tempfile(fileext = ".svg"))
  expect_match(readLines(svg, warn = FALSE), "matur", ignore.case = TRUE, all = FALSE)
  expect_error(plot(fit, "trace"), 'Did you mean "traces"', class = "yearclass_error")
  expect_error(plot(fit, "trajectory", "ssb"), "by name")
  expect_error(plot(fit, file = "ssb.gif"), "End it with")
})

test_that("the report is written", {
  fit <- sampled()$fit
  file <- suppressWarnings(yc_report(fit, "html", tempfile(), sections = "summary"))
  expect_match(readLines(file, encoding = "UTF-8"), "K\u014dura", all = FALSE)
})
