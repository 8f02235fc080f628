#' @details
#' Each verb of the Python package has the same name and arguments here, after
#' `yc_`. Start with [yc_setup()] and `vignette("yearclass")`.
#'
#' @section Errors:
#' A fault that you can mend is a condition of class `yearclass_error`, with
#' Python's message. One in the inputs is also a `yearclass_input_error`, whose
#' `problems` is a data frame of `file`, `line`, `place`, `message` and
#' `remedy`. Any other failure in Python is a `yearclass_python_error`, which
#' has a `traceback`. Python's warnings have the class `yearclass_warning`.
#' @keywords internal
"_PACKAGE"
