#' Set up the Python side
#'
#' Installs the Python package yearclass into a virtual environment of its own,
#' and remembers that for later sessions. It is needed once, and again to
#' upgrade.
#'
#' The package is not on PyPI, so `source` is never a bare name: that would
#' install whatever someone else had published under it.
#'
#' A session uses the Python that reticulate has already started, or else the
#' first of: `RETICULATE_PYTHON`; the one that was remembered here; and the one
#' beside a `yearclass` command on the `PATH`.
#'
#' @param source A clone of yearclass, a wheel, or the URL of either. With
#'   none, `python` must have yearclass already, and is used as it is.
#' @param python A Python of version 3.11 or later.
#' @param folder Where the environment goes.
#' @return The path of the Python that will be used, invisibly.
#' @examples
#' \dontrun{
#' yc_setup("~/src/yearclass")
#' yc_setup(python = "~/src/yearclass/.venv/bin/python")
#' }
#' @export
yc_setup <- function(source = NULL, python = NULL,
                     folder = file.path(tools::R_user_dir("yearclass"), "python")) {
  if (is.null(source) && is.null(python)) {
    refuse(
      "Give `source`, the path or URL of a clone of yearclass or of its wheel; ",
      "or `python`, a Python that has it already."
    )
  }
  requirement <- if (!is.null(source)) installable(source)
  python <- if (is.null(python)) on_path(c("python3", "python")) else located(python)
  check_python(python, installed = is.null(source))
  if (!is.null(source)) {
    python <- install(requirement, python, path.expand(folder))
    check_python(python)
  }
  dir.create(dirname(choice_file()), recursive = TRUE, showWarnings = FALSE)
  writeLines(python, choice_file())
  message("yearclass will use ", python, ".")
  if (reticulate::py_available()) {
    message("Python is already running here, so restart R first.")
  } else if (!Sys.getenv("RETICULATE_PYTHON") %in% c("", python)) {
    message("RETICULATE_PYTHON names another Python, so unset it first.")
  }
  invisible(python)
}

choice_file <- function() {
  file.path(tools::R_user_dir("yearclass", "config"), "python.txt")
}

installable <- function(source) {
  if (!is.character(source) || length(source) != 1 || is.na(source)) {
    refuse("`source` must be one path or URL.")
  }
  if (grepl("^(git[+])?(https?|ssh|file)://", source)) {
    return(source)
  }
  if (!file.exists(source)) {
    refuse(
      '"', source, '" is not a file, a folder or a URL. yearclass is not on PyPI, so name a ',
      "clone of it or its wheel."
    )
  }
  normalizePath(source, "/")
}

on_path <- function(commands) {
  found <- Sys.which(commands)
  unname(c(found[nzchar(found)], "")[1])
}

# An environment's Python is a link, and following it would leave the environment.
located <- function(python) {
  found <- if (file.exists(python)) python else on_path(python)
  if (!nzchar(found)) {
    refuse(python, " was not found. Name a Python of version 3.11 or later.")
  }
  file.path(normalizePath(dirname(found), "/"), basename(found))
}

on_windows <- function() {
  .Platform$OS.type == "windows"
}

python_in <- function(folder) {
  file.path(folder, if (on_windows()) "python.exe" else "python")
}

run_python <- function(python, ...) {
  tryCatch(
    suppressWarnings(system2(python, shQuote(c(...)), stdout = TRUE, stderr = TRUE)),
    error = function(error) structure(conditionMessage(error), status = 127L)
  )
}

install <- function(requirement, python, folder) {
  if (length(dir(folder)) > 0 && !file.exists(file.path(folder, "pyvenv.cfg"))) {
    refuse(folder, " holds something other than a Python environment. Choose another `folder`.")
  }
  step <- function(python, ...) {
    said <- run_python(python, ...)
    if (!is.null(attr(said, "status"))) {
      refuse(paste(c("The Python side could not be installed.", said), collapse = "\n"))
    }
  }
  message("Installing yearclass into ", folder, ". This takes a few minutes.")
  step(python, "-I", "-m", "venv", folder)
  inner <- located(python_in(file.path(folder, if (on_windows()) "Scripts" else "bin")))
  step(inner, "-I", "-m", "pip", "install", "--quiet", "--upgrade", requirement)
  inner
}

chosen_python <- function() {
  if (nzchar(Sys.getenv("RETICULATE_PYTHON"))) {
    return(located(Sys.getenv("RETICULATE_PYTHON")))
  }
  remembered <- if (file.exists(choice_file())) readLines(choice_file(), n = 1)
  command <- on_path("yearclass")
  known <- c(remembered, if (nzchar(command)) python_in(dirname(normalizePath(command, "/"))))
  found <- known[file.exists(as.character(known))]
  if (length(found) == 0) {
    refuse('The Python side is not set up. Run yc_setup("PATH-OR-URL-OF-YEARCLASS") once.')
  }
  found[1]
}

# A session can start Python only once, and the wrong one can crash it. So it is tried apart.
check_python <- function(python, installed = TRUE) {
  probe <- paste(
    "import sys, importlib.util as u; print('version', *sys.version_info[:2]);",
    "print('found', bool(u.find_spec('yearclass')))"
  )
  said <- run_python(python, "-P", "-c", probe)
  version <- chartr(" ", ".", sub("^version ", "", grep("^version [0-9 ]+$", said, value = TRUE)))
  if (length(version) != 1 || numeric_version(version) < "3.11") {
    refuse('yearclass needs Python 3.11 or later, which "', python, '" is not. See ?yc_setup.')
  }
  reticulate <- getNamespaceVersion("reticulate")
  if (numeric_version(version) >= "3.12" && numeric_version(reticulate) < "1.29") {
    refuse(
      "reticulate ", reticulate, " cannot run Python ", version,
      ". Upgrade reticulate, or give yc_setup() a Python 3.11."
    )
  }
  if (installed && !"found True" %in% said) {
    refuse(python, " does not have the package yearclass. See ?yc_setup.")
  }
}

#' What this installation has
#'
#' `yc_doctor()` says which engines, renderers and R were found, and how to get
#' the rest. `yc_stan_program()` gives the path of a Stan program, whose
#' includes are beside it.
#'
#' @param model `"age"`, `"length"` or `"growth"`.
#' @return The lines that were printed, invisibly; or the path.
#' @examples
#' \dontrun{
#' yc_doctor()
#' readLines(yc_stan_program("age"))
#' }
#' @export
yc_doctor <- function() {
  lines <- ask("doctor")
  writeLines(lines)
  invisible(lines)
}

#' @rdname yc_doctor
#' @export
yc_stan_program <- function(model = "age") {
  ask("stan_program", given())
}
