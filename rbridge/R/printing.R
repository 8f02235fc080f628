#' The result of a fit or a study
#'
#' A fit is an ordinary list. It holds nothing of Python's, so [saveRDS()] keeps
#' it, and any function that takes a `source` takes it in a later session.
#'
#' | Element | Holds |
#' |---|---|
#' | `tables` | Data frames by name |
#' | `draws` | Groups, such as `posterior`, of arrays by draw, chain and label; or `NULL` |
#' | `provenance` | The settings, inputs, seed and software |
#' | `headline` | The rows of `quantities` for B0 and the last year |
#' | `verdict` | Whether the fit can be used: its `level` is good, caution or bad |
#'
#' A study has no `headline` or `verdict`.
#'
#' @param x,object A fit.
#' @param ... Passed on to [print.data.frame()].
#' @return `summary()` gives a list of the `headline` and the `parameters`, with
#'   their R-hat and effective sample size; or, for a study, of its tables.
#' @seealso [yc_chart()] for `plot()`, and [yc_samples()] for the draws.
#' @name yearclass_fit
NULL

say <- function(lines, label = "") {
  writeLines(strwrap(paste0(label, lines, recycle0 = TRUE), exdent = 2))
}

opening <- function(fit) {
  facts <- fit$provenance
  kind <- if (is.null(facts[["study"]])) facts[["method"]] else facts[["study"]]
  found <- fit$verdict$findings
  warnings <- if (is.null(found)) unlist(facts[["warnings"]]) else paste(found$text, found$remedy)
  c(
    paste(c(facts[["stock"]], facts[["run"]], kind), collapse = ", "),
    fit$verdict$estimates,
    fit$verdict$headline,
    paste("Warning:", warnings, recycle0 = TRUE),
    paste("Note:", unlist(facts[["notes"]]), recycle0 = TRUE)
  )
}

#' @rdname yearclass_fit
#' @export
print.yearclass_fit <- function(x, ...) {
  say(opening(x))
  say(paste(names(x$tables), collapse = ", "), "Tables: ")
  invisible(x)
}

#' @rdname yearclass_fit
#' @export
summary.yearclass_fit <- function(object, ...) {
  tables <- object$tables
  if (!is.null(object$verdict)) {
    wanted <- c("parameter", "mode", "median", "lower", "upper")
    parameters <- tables[["parameters"]][wanted]
    convergence <- tables[["convergence"]]
    if (!is.null(parameters) && !is.null(convergence)) {
      rows <- match(parameters$parameter, convergence$parameter)
      parameters[c("rhat", "ess_bulk")] <- convergence[rows, c("rhat", "ess_bulk")]
    }
    tables <- list(headline = object$headline, parameters = parameters)
  }
  structure(tables, opening = opening(object), class = "summary.yearclass_fit")
}

# Four figures for each number, since one column can hold both B0 and a q.
print_table <- function(table, ...) {
  table <- table[!vapply(table, function(column) all(is.na(column)), NA)]
  doubles <- vapply(table, is.double, NA)
  table[doubles] <- lapply(table[doubles], vapply, format, "", digits = 4, scientific = 4)
  print(table, row.names = FALSE, ...)
}

print_tables <- function(tables, ...) {
  for (name in names(tables)[vapply(tables, NROW, 0L) > 0]) {
    cat("\n", name, "\n", sep = "")
    print_table(tables[[name]], ...)
  }
}

#' @export
print.summary.yearclass_fit <- function(x, ...) {
  say(attr(x, "opening"))
  print_tables(x, ...)
  invisible(x)
}

#' @export
print.yearclass_imported <- function(x, ...) {
  say(x$notes, "Note: ")
  say(x$folder, "The project is in ")
  invisible(x)
}

#' @export
print.yearclass_checked <- function(x, ...) {
  print_table(x$runs, ...)
  say(x$notes, "Note: ")
  say("No problems were found in the inputs. `checklist` has what the report still lacks.")
  invisible(x)
}

#' @export
print.yearclass_ran <- function(x, ...) {
  tasks <- x$tasks
  print_table(tasks[c("run", "task", "outcome")], ...)
  warnings <- paste0(tasks$run, ", ", tasks$task, ": ", tasks$warnings)
  say(warnings[nzchar(tasks$warnings)], "Warning: ")
  say(x$reports, "Wrote ")
  invisible(x)
}

#' @export
print.yearclass_compared <- function(x, ...) {
  say(paste(names(x$tables), collapse = ", "), "Tables: ")
  say(x$files, "Wrote ")
  invisible(x)
}

#' @export
print.yearclass_recruitment <- function(x, ...) {
  print_table(x$table, ...)
  invisible(x)
}
