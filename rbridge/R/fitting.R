#' Fit a run of a project
#'
#' Finds the mode, then samples the posterior, and stores the result in the
#' project.
#'
#' @inheritParams yc_check
#' @param run A scenario. Any other name stores the base's fit under that name.
#' @param mode Whether to stop at the mode (the MPD).
#' @param at Only evaluate: at a CASAL parameter file or a CSV, at a named
#'   vector of values, or at `"start"`.
#' @param engine `"embedded"` or `"cmdstan"`, in place of the project's.
#' @param seed The seed, in place of the project's. `set.seed()` has no effect.
#' @param progress Whether to show progress.
#' @return A [yearclass_fit].
#' @examples
#' \dontrun{
#' fit <- yc_fit(yc_example("hake", "hake"), seed = 1)
#' summary(fit)
#' }
#' @export
yc_fit <- function(project, run = "base", mode = FALSE, at = NULL, engine = NULL, seed = NULL,
                   progress = interactive()) {
  ask("fit", given())
}

#' Do everything that a project asks for
#'
#' Fits the base and its scenarios, does the studies and writes the report. What
#' is stored and still stands is not redone. One failure stops nothing else, and
#' gives a warning.
#'
#' @inheritParams yc_fit
#' @param only The runs and studies to do, or `"scenarios"`.
#' @param workers How many processors to use. By default, all.
#' @param scheduler The address of a Dask cluster to use instead.
#' @param report Whether to write the report.
#' @param to The report's formats: any of `"html"`, `"docx"`, `"pdf"` and `"pptx"`.
#' @return A list of the `tasks`, the `base` fit, the paths of the `reports`,
#'   and whether anything `failed`.
#' @export
yc_run <- function(project, only = NULL, workers = NULL, scheduler = NULL, report = TRUE,
                   to = NULL, progress = interactive()) {
  ran <- ask("run", given())
  if (ran$failed) {
    text <- "Something that was asked for failed or is incomplete. The result's `tasks` say what."
    warning(warningCondition(text, class = "yearclass_warning"))
  }
  ran
}

#' Open results
#'
#' `yc_load()` opens a whole fit, and `yc_show()` one table of a fit or of a
#' project's studies. `yc_diagnose()` adds the residuals and tests of
#' convergence that a fit lacks.
#'
#' @param source A project, a fit, a stored run, or the output of CASAL, Casal2
#'   or Stock Synthesis.
#' @param run The project's run. By default, the base.
#' @param table Such as `"parameters"`, `"quantities"`, `"fits"` or `"risk"`.
#' @param fit A [yearclass_fit].
#' @return A [yearclass_fit]; or, from `yc_show()`, a data frame.
#' @examples
#' \dontrun{
#' subset(yc_show("hake", "quantities"), quantity == "ssb")
#' }
#' @export
yc_load <- function(source, run = NULL) {
  ask("load", given())
}

#' @rdname yc_load
#' @export
yc_show <- function(source, table, run = NULL) {
  if (inherits(source, "yearclass_fit") && isTRUE(table %in% names(source$tables))) {
    return(source$tables[[table]])
  }
  ask("show", given())
}

#' @rdname yc_load
#' @export
yc_diagnose <- function(fit) {
  ask("diagnose", given())
}

#' Write the working-group document
#'
#' It is made from stored results, without refitting. What is not given is taken
#' from the project's `[report]`.
#'
#' @inheritParams yc_load
#' @inheritParams yc_run
#' @param output A folder. By default, `report` in the source's.
#' @param compare The runs to set beside this one, or `"none"`.
#' @param sections The sections to include.
#' @param document A `.qmd` to render in place of the usual one.
#' @param reference_doc A Word or PowerPoint file whose styles are to be used.
#' @param renderer `"auto"`, `"quarto"` or `"embedded"`.
#' @return The paths of the documents.
#' @export
yc_report <- function(source, to = NULL, output = NULL, run = NULL, compare = NULL,
                      sections = NULL, document = NULL, reference_doc = NULL, renderer = "auto") {
  ask("report", given())
}

#' Set runs or tools side by side
#'
#' @param sources A vector or list of two or more: projects, runs written
#'   `"project:run"`, fits, or other tools' output. Differences are from the
#'   first.
#' @param to Any of `"html"`, `"docx"`, `"pdf"` and `"pptx"`, or `"none"` for
#'   the tables alone.
#' @param output A folder. By default, `report` in the first project.
#' @param labels A name for each source.
#' @inheritParams yc_report
#' @return A list of `tables`, and of the `files` that were written.
#' @export
yc_compare <- function(sources, to = "html", output = NULL, labels = names(sources),
                       renderer = "auto") {
  labels <- several(labels)
  sources <- if (is.object(sources)) list(sources) else several(sources)
  sources <- lapply(sources, path_of)
  ask("compare", given())
}
