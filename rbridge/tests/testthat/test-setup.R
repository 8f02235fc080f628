test_that("nothing is installed by a bare name", {
  withr::local_dir(withr::local_tempdir())
  expect_error(yc_setup(), "Give `source`", class = "yearclass_error")
  expect_error(yc_setup("yearclass"), "not on PyPI", class = "yearclass_error")
  dir.create("yearclass")
  expect_identical(installable("yearclass"), file.path(normalizePath(".", "/"), "yearclass"))
})

test_that("a folder of other things is not installed into", {
  folder <- withr::local_tempdir()
  writeLines("", file.path(folder, "notes.txt"))
  expect_error(install("any", "python", folder), "Choose another `folder`")
})

test_that("a session that has no Python is told what to do", {
  empty <- withr::local_tempdir()
  withr::local_envvar(RETICULATE_PYTHON = NA, R_USER_CONFIG_DIR = empty, PATH = empty)
  expect_error(chosen_python(), "Run yc_setup")
  expect_error(yc_setup(python = "python9"), "was not found")
})

test_that("a callback is used in place of reticulate", {
  echo <- function(request) serialize(list(value = unserialize(request)), NULL)
  withr::local_options(yearclass.python = echo)
  request <- yc_show("hake", "fits")
  expect_identical(request$verb, "show")
  expect_identical(request$arguments, list(source = "hake", table = "fits", run = NULL))
})

test_that("no name masks one of R's", {
  expect_match(getNamespaceExports("yearclass"), "^yc_")
})
