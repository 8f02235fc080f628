# Von Bertalanffy curves by least squares on log length. Arguments: a file, and the headings of
# its ages, lengths and sexes. Fish whose sex is "U" are left out.
given <- commandArgs(trailingOnly = TRUE)
fish <- setNames(read.csv(given[1])[given[2:4]], c("age", "length", "sex"))
fish <- fish[fish$sex != "U", ]
rows <- lapply(split(fish, fish$sex), function(own) {
  start <- list(linf = unname(quantile(own$length, 0.9)), k = 0.25, t0 = -0.6)
  fit <- nls(log(length) ~ log(linf * (1 - exp(-k * (age - t0)))), own, start)
  data.frame(sex = own$sex[1], t(coef(fit)))
})
write.csv(do.call(rbind, rows), stdout(), row.names = FALSE)
