// Recruitment, and the strength of each year class.

/** Recruitment over R0 at this SSB over B0. `curve` is 1 Beverton-Holt, 2 Ricker or 3 none. */
real stock_recruit(int curve, real depletion, real steepness) {
  if (curve == 1) {
    return depletion / (1 - (5 * steepness - 1) / (4 * steepness) * (1 - depletion));
  } else if (curve == 2) {
    return depletion * exp(1.25 * log(5 * steepness) * (1 - depletion));
  }
  return 1;
}

/**
 * Deviations made from independent standard normals. `process` is 1 independent, 2 a stationary
 * AR(1) with variance 1, or 3 a random walk whose steps have variance 1.
 */
vector deviations(int process, vector innovation, real rho) {
  vector[rows(innovation)] deviation = innovation;
  if (process == 3) {
    return cumulative_sum(innovation);
  }
  if (process == 2) {
    real fresh = sqrt(1 - square(rho));
    for (y in 2 : rows(innovation)) {
      deviation[y] = rho * deviation[y - 1] + fresh * innovation[y];
    }
  }
  return deviation;
}
