# Import a CASAL model, fit it, and write its tables and report.
#
#   Rscript assess.R CASAL-FOLDER NEW-FOLDER
#
# or, from Python:
#
#   yearclass.r.source("assess.R", arguments=["CASAL-FOLDER", "NEW-FOLDER"])

library(yearclass)

if (!exists("arguments")) arguments <- commandArgs(trailingOnly = TRUE)
project <- yc_import_casal(arguments[1], arguments[2])
fit <- yc_fit(project, seed = 1)
print(fit)

saveRDS(fit$tables, file.path(project$folder, "tables.rds"))
yc_report(project, to = "html")
