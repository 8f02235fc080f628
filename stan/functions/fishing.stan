// Catch equations. A vector is over the cells of the partition; a matrix has a column a fishery.

/**
 * Baranov's share of the numbers at the start that a fishing mortality of 1 would take, where the
 * total mortality is `total`.
 */
vector baranov_exposure(vector total) {
  return -expm1(-(total + 1e-12)) ./ (total + 1e-12);
}

/**
 * The fishing mortalities that take these catches along with `natural` mortality, by Newton's
 * method on their logs. Where a catch cannot be taken, its F stops at `most`.
 */
vector baranov_rates(vector numbers, vector natural, matrix selectivity, matrix selected_weight,
                     data vector catches, vector most) {
  int n = cols(selectivity);
  vector[n] rate = fmin(catches ./ (selected_weight' * (numbers .* baranov_exposure(natural))), most);
  for (iteration in 1 : 6) {
    vector[rows(numbers)] total = natural + selectivity * rate;
    vector[rows(numbers)] exposure = baranov_exposure(total);
    vector[n] available = selected_weight' * (numbers .* exposure);
    vector[n] shortfall = log(catches ./ (rate .* available));
    // The derivative of the exposure. Its small offset alters the path, and not the solution.
    vector[rows(numbers)] slope = numbers .* (exp(-total) - exposure) ./ (total + 1e-9);
    matrix[n, n] crowding = selected_weight' * (rep_matrix(slope, n) .* selectivity);
    matrix[n, n] elasticity
        = add_diag(diag_pre_multiply(inv(available), diag_post_multiply(crowding, rate)), 1 + 1e-9);
    rate = fmin(rate .* exp(fmax(fmin(elasticity \ shortfall, 2), -2)), most);
  }
  return rate;
}

/** What scales a fishery back so that the pressure on its fish is within the limit: 1 or less. */
real scale_to_limit(real pressure, data real limit) {
  return limit / fmax(pressure, limit);
}

/** The squared shortfall in a catch of which only this share was taken. */
real catch_shortfall(real share_taken, data real wanted, int on_log_scale) {
  return on_log_scale ? square(log(share_taken)) : square(wanted * (1 - share_taken));
}

/** The objective's term for a reported catch that is lognormal about the one taken, as an index is. */
real catch_misfit(real share_taken, data real log_sd) {
  return log(log_sd) + square(log_sd / 2 - log(share_taken) / log_sd) / 2;
}
