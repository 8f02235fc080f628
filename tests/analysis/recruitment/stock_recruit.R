# For each file named, the YCS under each curve and their test, by general-purpose R functions.
# Prints CSV. A curve with a parameter that is not positive has no rows.

delta_aic <- function(ycs) {
  logs <- log(ycs)
  spread <- sqrt(mean((logs - mean(logs))^2))
  top <- max(ycs) * (length(ycs) + 1) / length(ycs)
  (2 - 2 * sum(dunif(ycs, 0, top, log = TRUE))) -
    (4 - 2 * sum(dlnorm(ycs, mean(logs), spread, log = TRUE)))
}

beverton_holt <- function(s, r) {
  s <- s / max(s)
  r <- r / max(r)
  misfit <- function(p) {
    below <- p[1] + p[2] * s
    if (any(below <= 0)) Inf else sum(log(r * below / s)^2)
  }
  p <- c(1, 1)
  for (restart in 1:3) p <- optim(p, misfit, control = list(reltol = 1e-15, maxit = 5000))$par
  if (all(p > 0)) r * (p[1] + p[2] * s) / s
}

ricker <- function(s, r) {
  line <- lm(log(r / s) ~ s)
  if (coef(line)[2] < 0) exp(residuals(line))
}

smooth <- function(s, r) r / lowess(s, r)$y[rank(s, ties.method = "first")]

curves <- list(`beverton-holt` = beverton_holt, ricker = ricker, lowess = smooth)
rows <- list()
for (file in commandArgs(TRUE)) {
  stock <- read.csv(file)
  s <- stock$ssb[match(stock$year - stock$recruit_age, stock$year)]
  for (curve in names(curves)) {
    ycs <- curves[[curve]](s[!is.na(s)], stock$recruits[!is.na(s)])
    if (length(ycs)) {
      rows[[length(rows) + 1]] <- data.frame(
        series = sub("\\.csv$", "", basename(file)), curve, ycs,
        n = length(ycs), sigma = sd(log(ycs)), delta_aic = delta_aic(ycs)
      )
    }
  }
}
write.csv(do.call(rbind, rows), row.names = FALSE)
