// The length model's curves, growth and processes.

/** A dome with a height of 1 at `peak`. */
vector gamma_ogive(vector length, real peak, real alpha) {
  vector[rows(length)] ratio = length / peak;
  return exp((alpha - 1) * (log(ratio) + 1 - ratio));
}

/**
 * The share of normally spread fish in each class (a row), for each mean and s.d. (a column).
 * The end classes take the tails, so that each column sums to 1.
 */
matrix normal_shares(data vector midpoint, vector mean_length, vector sd_length) {
  int n = rows(midpoint);
  vector[n - 1] cuts = 0.5 * (midpoint[1 : n - 1] + midpoint[2 : n]);
  row_vector[rows(sd_length)] scale = inv(sqrt(2) * sd_length');
  // One product standardises every cut. Unlike erfc, erf leaves no tails so thin that they are
  // slow to multiply.
  matrix[n + 1, rows(sd_length)] below
      = erf(append_col(append_row(append_row(-1e9, cuts), 1e9), rep_vector(-1, n + 1))
            * append_row(scale, mean_length' .* scale));
  return 0.5 * (below[2 : n + 1] - below[1 : n]);
}

/**
 * The chance that a fish grows into each class (a row) from the middle of each (a column), in
 * `time` years. The s.d. is `cv` times the mean increment or, over a year, the new mean length.
 * It is never below that of lengths spread evenly over one class: fish whose increment is under
 * half a class would otherwise stay in it for ever.
 */
matrix growth_matrix(data vector midpoint, real linf, real k, real cv, int cv_of_increment,
                     data real time) {
  int n = rows(midpoint);
  vector[n] increment = (midpoint - linf) * expm1(-k * time);
  vector[n] spread;
  if (cv_of_increment) {
    spread = cv * abs(increment);
  } else {
    spread = (cv * sqrt(time)) * (midpoint + increment);
  }
  spread = fmax(spread, (midpoint[2] - midpoint[1]) / sqrt(12));
  return normal_shares(midpoint, midpoint + increment, spread);
}

/**
 * Shares that have a flat Dirichlet distribution if `deviation` is standard normal and `tilt` is
 * 0: each deviation becomes an exponential variate, which is then multiplied by exp(tilt).
 */
vector dirichlet_shares(vector deviation, vector tilt) {
  vector[rows(deviation)] size = -log(0.5 * erfc(deviation / sqrt(2))) .* exp(tilt);
  return size / sum(size);
}

/** The negative log density of normal deviations with an s.d. that may vary, less a constant. */
real normal_process_term(vector deviation, real sigma) {
  return rows(deviation) * log(sigma) + 0.5 * dot_self(deviation) / square(sigma);
}
