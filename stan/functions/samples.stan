// Likelihoods of aged fish, as negative logs less the constants that depend on data alone.

/** Normal values in sets, from each set's size, mean, and sum of squares about that mean. */
vector grouped_normal_terms(vector n, vector average, vector squares, vector expected,
                            real total_variance) {
  return 0.5 * (n * log(total_variance)
                + (squares + n .* square(average - expected)) / total_variance);
}

/** What turns a uniform-log prior on an s.d. into an inverse gamma on its square. */
real inverse_gamma_factor(real sigma, real shape, real scale) {
  return 2 * shape * log(sigma) + scale / square(sigma);
}

/**
 * The share of each age (a row) in each year (a column): a lognormal density at `log_age`,
 * scaled to sum to 1. No share is quite 0, so that a stray fish has a finite likelihood.
 */
matrix lognormal_shares(data vector log_age, vector log_mean, vector log_sd) {
  int n = rows(log_age);
  int m = rows(log_mean);
  matrix[n, m] score = (rep_matrix(log_age, m) - rep_matrix(log_mean', n))
                       .* rep_matrix(inv(log_sd'), n);
  matrix[n, m] height = exp(-0.5 * square(score) - rep_matrix(log_age, m)) + 1e-12;
  return height .* rep_matrix(inv(rep_row_vector(1, n) * height), n);
}

/**
 * The sum of log(chance + j / concentration) for j from 1 to count - 1. A Dirichlet-multinomial's
 * log density is the sum over its occupied cells of this and log(chance), less this for the whole
 * sample with a chance of 1. So an empty cell costs nothing, and a lone fish one logarithm.
 */
vector log_later_chances(vector chance, vector count, vector concentration) {
  vector[rows(count)] alpha = concentration .* chance;
  return lgamma(alpha + count) - lgamma(alpha + 1) - (count - 1) .* log(concentration);
}
