#' Draw a chart of the assessment document
#'
#' `plot()` of a fit is the same as `yc_chart()`. On a graphics device a chart is
#' a picture: to alter one, draw your own from [yc_show()].
#'
#' | Charts | Their arguments |
#' |---|---|
#' | `coverage`, `catch`, `growth_matrix` | |
#' | `indices`, `index_fits`, `index_residuals` | `series` |
#' | `compositions`, `composition_fits`, `residual_bubbles` | `dataset` |
#' | `composition_residuals` | `datasets` |
#' | `mean_fits` | `by` |
#' | `trajectory`, `fisheries`, `projections`, `runs` | `quantity` |
#' | `curves`, `posteriors`, `correlations`, `traces` | `names` |
#' | `profile` | `parameter` |
#' | `year_classes`, `stock_recruit`, `quantiles`, `priors` | |
#' | `retrospective`, `hindcast`, `yield_curves`, `kobe` | |
#'
#' @param source,x A fit, or whatever [yc_load()] opens. A project brings its
#'   studies too. The chart `"runs"` takes a named list of them.
#' @param chart,y The chart's name. `plot()` chooses one that suits the fit.
#' @param ... The chart's own arguments by name, and `run` to choose among a
#'   project's runs.
#' @param file A `.png`, `.svg` or `.pdf` file to write in place of drawing.
#' @return `file`, invisibly.
#' @examples
#' \dontrun{
#' yc_chart("hake", "trajectory", quantity = "depletion")
#' plot(yc_load("hake"), "traces", names = "b0", file = "b0.pdf")
#' }
#' @export
yc_chart <- function(source, chart = "trajectory", ..., file = NULL) {
  options <- list(...)
  if (sum(nzchar(names(options))) < length(options)) {
    refuse('Give the chart\'s arguments by name, such as quantity = "ssb".')
  }
  lists <- names(options) %in% c("series", "datasets", "names")
  options[lists] <- lapply(options[lists], several)
  if (identical(chart, "runs") && !is.object(source)) {
    source <- lapply(source, path_of)
  }
  drawn("chart", list(source = source, name = chart, options = options), file)
}

study_charts <- c(
  profile = "profile", retrospective = "retrospective", hindcast = "hindcast",
  projection = "projections", yields = "yield_curves"
)

#' @rdname yc_chart
#' @export
plot.yearclass_fit <- function(x, y = NULL, ..., file = NULL) {
  study <- x$provenance[["study"]]
  if (is.null(y) && is.null(study) && identical(x$provenance[["model"]], "growth")) {
    return(yc_chart(x, "curves", names = "length", ..., file = file))
  }
  if (is.null(y)) {
    y <- if (is.null(study)) "trajectory" else unname(study_charts[study])
    if (is.na(y)) {
      refuse('The study "', study, '" has no chart. Its results are in `tables`.')
    }
  }
  yc_chart(x, y, ..., file = file)
}

drawn <- function(verb, arguments, file) {
  if (!is.null(file)) {
    ask(verb, c(arguments, file = file))
    return(invisible(file))
  }
  picture <- tempfile(fileext = ".png")
  on.exit(unlink(picture))
  ask(verb, c(arguments, file = picture))
  grid::grid.newpage()
  grid::grid.raster(png::readPNG(picture))
  invisible(NULL)
}
