// Priors and penalties as negative logs, with the constants that CASAL keeps and drops.

/** Lognormal priors, by the mean and 1 / s.d. of the log. With 0 for the latter, uniform-log. */
vector lognormal_prior_terms(vector value, vector log_mean, vector inverse_sd) {
  vector[rows(value)] logs = log(value);
  return logs + 0.5 * square((logs - log_mean) .* inverse_sd);
}

/** Normal priors. */
vector normal_prior_terms(vector value, vector prior_mean, vector prior_sd) {
  return 0.5 * square((value - prior_mean) ./ prior_sd);
}

/** Beta priors. Each row of `prior` has the lower bound, the upper bound and the two shapes. */
vector beta_prior_terms(vector value, matrix prior) {
  return (1 - prior[ : , 3]) .* log(value - prior[ : , 1])
         + (1 - prior[ : , 4]) .* log(prior[ : , 2] - value);
}

/**
 * The sum of the squared distances of combinations * value from a target.
 * A value enters as its log where `logged` is 1, and so does each combination if `log_result`.
 */
real squared_distance(vector value, array[] int logged, matrix combinations, vector goal,
                      int log_result) {
  vector[rows(value)] entered = value;
  if (sum(logged) == rows(value)) {
    entered = log(value);
  } else {
    for (i in 1 : rows(value)) {
      if (logged[i]) {
        entered[i] = log(value[i]);
      }
    }
  }
  if (log_result) {
    return dot_self(log(combinations * entered) - goal);
  }
  return dot_self(combinations * entered - goal);
}
