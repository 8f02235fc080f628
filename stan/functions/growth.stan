// Length and weight at age, and their spread over classes.

/** Von Bertalanffy length, which is negative below t0. */
vector von_bertalanffy(vector age, real linf, real k, real t0) {
  return -linf * expm1(-k * (age - t0));
}

/** Schnute length: y1 at age tau1 and y2 at tau2. It is all but 0 where the curve has no value. */
vector schnute(vector age, real y1, real y2, real tau1, real tau2, real a, real b) {
  vector[rows(age)] progress = expm1(-a * (age - tau1)) / expm1(-a * (tau2 - tau1));
  return exp(log(fmax(y1 ^ b + (y2 ^ b - y1 ^ b) * progress, 1e-12)) / b);
}

/** The mean of a * length^b, where length has this mean and c.v. */
vector mean_weight(vector mean_length, vector cv, real a, real b) {
  return a * exp(b * log(fmax(mean_length, 1e-9)) + (b * (b - 1) / 2) * log1p(square(cv)));
}

/**
 * The chance of each class (a row) for fish of each mean (a column), if they are spread normally
 * or lognormally. `edges` has one more entry than there are classes. Tails beyond them are lost.
 */
matrix class_chances(data vector edges, vector mean_value, vector cv, int is_lognormal) {
  int n = rows(edges);
  int m = rows(mean_value);
  vector[m] centre = fmax(mean_value, 1e-9);
  vector[m] spread = fmax(cv, 1e-9);
  vector[n] cuts = edges;
  matrix[n, m] below;
  if (is_lognormal) {
    spread = sqrt(log1p(square(spread)));
    centre = log(centre) - 0.5 * square(spread);
    cuts = log(fmax(edges, 1e-300));
  } else {
    spread = spread .* centre;
  }
  below = 0.5 * erfc((rep_matrix(centre', n) - rep_matrix(cuts, m))
                     .* rep_matrix(inv(sqrt(2) * spread'), n));
  return below[2 : n] - below[1 : n - 1];
}
