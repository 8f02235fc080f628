# Writes the files that test_files.py reads, into the folder that is given.
setwd(commandArgs(trailingOnly = TRUE))

catch <- data.frame(year = 2003:2001, fishery = factor("K\u014dura"), catch = c(1.5, NA, 1e6))
for (packing in c("gzip", "bzip2", "xz")) {
  saveRDS(catch, paste0(packing, ".rds"), compress = packing)
}
saveRDS(catch, "plain.rds", compress = FALSE)
saveRDS(catch, "ascii.rds", ascii = TRUE)
saveRDS(catch, "old.rds", version = 2)

ages <- matrix(1:6, 2, dimnames = list(2001:2002, 3:5))
stock <- list(catch = catch, name = "hake")
model <- lm(dist ~ speed, cars)[c("call", "terms")]
helper <- compiler::cmpfun(function(x) x + 1)
save(ages, stock, model, helper, file = "all.RData")
saveRDS(model, "model.rds")
saveRDS(data.frame(year = 1:2e9), "long.rds")

delayedAssign("trap", file.create("sprung"))
save(trap, catch, file = "trap.RData", eval.promises = FALSE)
