# Everything reaches Python through ask(), as one serialised list each way.

session <- new.env(parent = emptyenv())

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "yearclass_error"))
}

# The function that takes a request and gives the reply, both as raw vectors.
python <- function() {
  callback <- getOption("yearclass.python")
  if (!is.null(callback)) {
    return(callback)
  }
  if (identical(commandArgs()[1], "rpy2")) {
    refuse(
      "This R is running inside Python, by rpy2, so it cannot start another Python. ",
      "Call yearclass.r.connect() in Python first."
    )
  }
  if (is.null(session$serve)) {
    session$serve <- start_reticulate()
  }
  session$serve
}

# Python does this for itself unless it is embedded. Paths would otherwise have to be ASCII.
leave_c_locale <- function() {
  by_default <- Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX") && !nzchar(Sys.getenv("LC_ALL"))
  if (by_default && nzchar(suppressWarnings(Sys.setlocale("LC_CTYPE", "C.UTF-8")))) {
    Sys.setenv(LC_CTYPE = "C.UTF-8")
  }
}

start_reticulate <- function() {
  if (!reticulate::py_available()) {
    chosen <- chosen_python()
    check_python(chosen)
    leave_c_locale()
    reticulate::use_python(chosen, required = TRUE)
  }
  tryCatch(
    reticulate::import("yearclass.r.bridge")$serve,
    error = function(error) {
      refuse(
        "The Python package yearclass could not be loaded (", trimws(conditionMessage(error)),
        "). Restart R, and see ?yc_setup."
      )
    }
  )
}

# An imported or checked project stands for its folder, as it does in Python.
path_of <- function(x) {
  if (inherits(x, c("yearclass_imported", "yearclass_checked"))) {
    x <- x$folder
  }
  if (is.character(x)) path.expand(x) else x
}

# R cannot tell one value from a list of one.
several <- function(x) {
  if (is.null(x)) NULL else as.list(unname(x))
}

path_arguments <- c(
  "at", "document", "file", "files", "folder", "output", "path", "project", "reference_doc",
  "source"
)

ask <- function(verb, arguments = list()) {
  paths <- names(arguments) %in% path_arguments
  arguments[paths] <- lapply(arguments[paths], path_of)
  version <- unname(getNamespaceVersion("yearclass"))
  request <- list(version = version, verb = verb, arguments = arguments)
  reply <- unserialize(python()(serialize(request, NULL)))
  for (text in reply$warnings) {
    warning(warningCondition(text, class = "yearclass_warning"))
  }
  if (!is.null(reply$error)) {
    fields <- reply$error[names(reply$error) != "class"]
    stop(structure(fields, class = c(reply$error$class, "error", "condition")))
  }
  reply$value
}

# The arguments of the function that calls this, by name.
given <- function() {
  caller <- parent.frame()
  names <- names(formals(sys.function(sys.parent())))
  sapply(names, function(name) eval(as.name(name), caller), simplify = FALSE)
}
