#' Build or change a project
#'
#' Writes a project from lists and data frames. Nothing is written unless the
#' result passes [yc_check()].
#'
#' @param folder A new or empty folder or, with `update`, a project.
#' @param settings `assessment.toml` as nested named lists. A vector of length
#'   one is a single value: write `list(500)` for a list of one. In an update it
#'   holds only the changes, written as a scenario's are, and `NULL` removes a
#'   setting.
#' @param tables Data frames, named by their paths in the project. `catch`
#'   stands for `"data/catch.csv"`.
#' @param update Whether to change the project that is in `folder`. Its
#'   comments are kept.
#' @return A list of `folder` and `notes`, which can be given wherever a project
#'   is wanted.
#' @examples
#' \dontrun{
#' yc_example("hake", "hake")
#' low_m <- list(why = "M is uncertain.", natural_mortality = list(m = 0.15))
#' yc_write_project("hake", list(scenario = list(lower_m = low_m)), update = TRUE)
#' }
#' @export
yc_write_project <- function(folder, settings = NULL, tables = NULL, update = FALSE) {
  invisible(ask("write_project", given()))
}

#' Write a worked project
#'
#' @param name `"hake"` (age), `"whiting"` (length) or `"toothfish"` (growth).
#'   Their observations are simulated.
#' @param folder A new or empty folder.
#' @return The folder, invisibly.
#' @export
yc_example <- function(name, folder) {
  invisible(ask("example", given()))
}

#' Check a project
#'
#' Reads the base, every scenario and every study, and signals all their faults
#' in one `yearclass_input_error`.
#'
#' @param project A project's folder.
#' @return A list of `runs`, `notes`, `folder` and the report's `checklist`.
#' @examples
#' \dontrun{
#' tryCatch(yc_check("hake"), yearclass_input_error = function(error) error$problems)
#' }
#' @export
yc_check <- function(project) {
  ask("check", given())
}

#' Make a project from another tool's files
#'
#' CASAL, Casal2 and Lowestoft files make an age project, and DATRAS exchange
#' files a length project that has only a survey.
#'
#' @param source The folder of files, or the main one.
#' @param folder A new or empty folder.
#' @param species,quarter Which to take, where there are several.
#' @param per Catches are given per `"km2"` swept or per `"hour"`.
#' @param weight a and b of grams = a cm^b, in place of a curve fitted to the
#'   weighed fish.
#' @return A list of `folder` and `notes` on what was left out or assumed. It
#'   can be given wherever a project is wanted.
#' @export
yc_import_casal <- function(source, folder) {
  ask("import_casal", given())
}

#' @rdname yc_import_casal
#' @export
yc_import_casal2 <- function(source, folder) {
  ask("import_casal2", given())
}

#' @rdname yc_import_casal
#' @export
yc_import_lowestoft <- function(source, folder) {
  ask("import_lowestoft", given())
}

#' @rdname yc_import_casal
#' @export
yc_import_datras <- function(source, folder, species = NULL, quarter = NULL, per = "km2",
                             weight = NULL) {
  weight <- several(weight)
  ask("import_datras", given())
}

#' Make a growth project from a table of aged fish
#'
#' @param source A data frame, or a file, with a row for each fish.
#' @param folder A new or empty folder.
#' @param age,length,sex,year,fish The names of those columns, where they are
#'   not usual ones. Several for `age` are repeated readings.
#' @param length_units The units of the lengths.
#' @param name The stock's name.
#' @param method The base's model: `"length-at-age"`, `"individual-linf"` or
#'   `"age-at-length"`. The other two become scenarios.
#' @param tables The settings that a project has under `[tables]`, as a list.
#' @inherit yc_import_casal return
#' @export
yc_import_samples <- function(source, folder, age = NULL, length = NULL, sex = NULL, year = NULL,
                              fish = NULL, length_units = NULL, name = NULL,
                              method = "length-at-age", tables = NULL) {
  source <- as_file(source, "samples")
  ask("import_samples", given())
}

# Python's readers take files. This one lasts as long as the session, for plot() to read again.
as_file <- function(table, name) {
  if (!is.data.frame(table)) {
    return(table)
  }
  folder <- tempfile("yearclass")
  dir.create(folder)
  file <- file.path(folder, paste0(name, ".rds"))
  saveRDS(table, file)
  file
}

#' Archive an assessment, or check an archive
#'
#' `yc_archive()` writes one zip of a project's inputs, results, programs,
#' software, seeds and checksums. `yc_verify_archive()` checks every checksum.
#'
#' @inheritParams yc_check
#' @param output The zip, which must not exist. By default it goes in the
#'   project's `archive/`.
#' @param path An archive.
#' @param rerun Whether to fit every run again and compare the numbers.
#' @return The path of the zip; or a data frame of its runs and studies.
#' @export
yc_archive <- function(project, output = NULL) {
  ask("archive", given())
}

#' @rdname yc_archive
#' @export
yc_verify_archive <- function(path, rerun = FALSE) {
  ask("verify_archive", given())
}
