// From the unbounded vector x to parameters. Bounds are applied here, and not in declarations,
// so that data can leave the Jacobian out: the fisheries mode (MPD) excludes it.

/** Values between lower_bound and lower_bound + width. */
vector between(vector x, vector lower_bound, vector width) {
  return lower_bound + width .* inv_logit(x);
}

/** The log Jacobian of `between`, less the constant log(width). */
real between_log_jacobian(vector x) {
  return sum(x) - 2 * sum(log1p_exp(x));
}

/** The logs of rows(x) + 1 shares that sum to 1. Their sum is the log Jacobian, to a constant. */
vector log_shares(vector x) {
  vector[rows(x)] later = rows(x) + 1 - cumulative_sum(rep_vector(1, rows(x)));
  vector[rows(x)] scaled = x ./ sqrt(later .* (later + 1));
  return log_softmax(append_row(0, cumulative_sum(scaled)) - append_row(later .* scaled, 0));
}
