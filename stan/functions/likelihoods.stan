// Likelihoods as a negative log for each cell, less the constants that depend on data alone.

/** Each run of `width` values divided by its sum. */
vector proportions(vector value, int width) {
  matrix[width, rows(value) %/% width] samples = to_matrix(value, width, rows(value) %/% width);
  // The embedded engine would build the whole diagonal matrix of a diag_post_multiply.
  return to_vector(samples .* rep_matrix(inv(rep_row_vector(1, width) * samples), width));
}

/** Values below `level` raised smoothly, so that 0 becomes level / 2: CASAL's Z function. */
vector floored(vector value, real level) {
  // This is fmax(level - value, 0), which the embedded engine is slow to differentiate.
  vector[rows(value)] half = 0.5 * (level - value);
  vector[rows(value)] lack = half + abs(half);
  return value + square(lack) ./ (level + lack);
}

/** The log s.d. of a lognormal with sampling and process error, over its weight. */
vector lognormal_sd(vector cv, real process_cv, real weight) {
  return sqrt(log1p(square(cv) + square(process_cv))) / weight;
}

/** Lognormal errors about a mean. `robustness` above 0 is added to each density's kernel. */
vector lognormal_terms(vector observed, vector expected, vector log_sd, real robustness) {
  vector[rows(observed)] half_square
      = 0.5 * square((log(observed) - log(expected)) ./ log_sd + 0.5 * log_sd);
  if (robustness > 0) {
    return log(log_sd) - log(exp(-half_square) + robustness);
  }
  return log(log_sd) + half_square;
}

/** Multinomial counts, which need not be whole. */
vector multinomial_terms(vector counts, vector expected) {
  return (-counts) .* log(expected);
}

/**
 * Dirichlet-multinomial counts with alpha = concentration * expected. Each cell carries `share`
 * of the terms that belong to its whole sample, of size `n`.
 */
vector dirichlet_multinomial_terms(vector counts, vector expected, vector concentration,
                                   vector n, vector share) {
  vector[rows(expected)] alpha = concentration .* expected;
  return lgamma(alpha) - lgamma(counts + alpha)
         + share .* (lgamma(n + concentration) - lgamma(concentration));
}
