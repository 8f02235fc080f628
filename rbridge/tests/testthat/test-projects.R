test_that("a project is built from lists and data frames", {
  project <- new_project()
  expect_equal(read.csv(file.path(project$folder, "data", "catch.csv")), catch)
  checked <- yc_check(project)
  expect_identical(checked$runs, data.frame(run = "base", parameters = 2L, datasets = "survey"))
  expect_output(print(checked), "No problems were found")
  expect_output(print(project), "The project is in")
})

test_that("a project is changed in place", {
  project <- new_project()
  low_m <- list(why = "M is uncertain.", natural_mortality = list(m = 0.2))
  halved <- transform(catch, catch = catch / 2)
  changes <- list(scenario = list(low_m = low_m), fit = NULL)
  yc_write_project(project, changes, list(catch = halved), update = TRUE)
  fit <- yc_fit(project, "low_m", at = c(b0 = 6000, "q[survey]" = 0.3))
  expect_equal(estimate(fit, "b0", "mode"), 6000)
  expect_equal(estimate(fit, "catch", "mode"), halved$catch)
  expect_equal(subset(fit$tables$fixed, parameter == "m")$value, 0.2)
  expect_error(yc_samples(fit, "b0"), "has no draws", class = "yearclass_error")
})

test_that("faults arrive as conditions, and nothing is written", {
  needs_python()
  folder <- tempfile()
  catch$catch[3] <- -5
  error <- expect_error(
    yc_write_project(folder, settings, list(catch = catch, survey = survey)),
    class = "yearclass_input_error"
  )
  expect_s3_class(error, "yearclass_error")
  expect_identical(error$problems$line, 4L)
  expect_identical(basename(error$problems$file), "catch.csv")
  expect_match(conditionMessage(error), error$problems$message, fixed = TRUE)
  expect_false(dir.exists(folder))
  expect_error(yc_check(folder), "is not a project", class = "yearclass_error")
  expect_error(yc_check(), '"project" is missing')
  expect_error(yc_check(sum), "not data", class = "yearclass_error")
  expect_match(expect_error(yc_check(1), class = "yearclass_python_error")$traceback, "TypeError")
})

test_that("an example is written, and the Stan programs are found", {
  needs_python()
  expect_true(file.exists(file.path(yc_example("whiting", tempfile()), "assessment.toml")))
  expect_true(any(grepl("^model", readLines(yc_stan_program("length")))))
})

test_that("readers of files take data frames", {
  needs_python()
  set.seed(1)
  stock <- data.frame(year = 1971:2010, ssb = runif(40, 100, 1000))
  stock$recruits <- c(500, 900 * stock$ssb[-40] / (200 + stock$ssb[-40])) * rlnorm(40, 0, 0.4)
  tested <- yc_recruitment(stock, recruit_age = 1)
  expect_equal(unique(tested$table$n), 39)
  expect_output(print(tested), "beverton-holt")
  expect_gt(file.size(plot(tested, file = tempfile(fileext = ".svg"))), 1000)

  fish <- data.frame(rings = rep(1:12, 10), sex = factor(rep(c("M", "F"), each = 60)))
  fish$length <- round(80 * (1 - exp(-0.25 * fish$rings)) * rlnorm(120, 0, 0.08))
  project <- yc_import_samples(fish, tempfile(), age = "rings", length_units = "cm")
  written <- read.csv(dir(file.path(project$folder, "data"), full.names = TRUE)[1])
  expect_equal(written$length, fish$length)
  svg <- plot(yc_fit(project, at = "start"), file = tempfile(fileext = ".svg"))
  expect_match(readLines(svg, warn = FALSE), "length", ignore.case = TRUE, all = FALSE)
})
