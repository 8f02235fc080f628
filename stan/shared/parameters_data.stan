  int<lower=0, upper=1> jacobian_on;
  int<lower=0, upper=1> outputs_on;

  // x holds, in order: numbers between two bounds, the same on the log scale, numbers above one
  // bound, unbounded numbers, and then groups that have a fixed sum.
  int<lower=0> n_free;
  array[4] int n_of_kind;
  vector[sum(n_of_kind)] free_lower;
  vector[sum(n_of_kind)] free_width;
  int n_simplexes;
  array[n_simplexes] int simplex_size;
  vector[n_simplexes] simplex_total;

  // Every number, fixed or free, has a slot in theta.
  int n_slots;
  vector[n_slots] given_theta;
  array[n_slots] int slot_source;  // its place in the free values followed by given_theta

  int n_log_priors;
  array[n_log_priors] int log_prior_slot;
  vector[n_log_priors] log_prior_mean;
  vector[n_log_priors] log_prior_inverse_sd;
  int n_normal_priors;
  array[n_normal_priors] int normal_prior_slot;
  vector[n_normal_priors] normal_prior_mean;
  vector[n_normal_priors] normal_prior_sd;
  int n_beta_priors;
  array[n_beta_priors] int beta_prior_slot;
  matrix[n_beta_priors, 4] beta_prior;

  // Each penalty has a matrix. Their slots, targets and values are laid end to end.
  int n_penalties;
  array[n_penalties] int penalty_rows;
  array[n_penalties] int penalty_columns;
  array[n_penalties] int penalty_log_result;
  vector[n_penalties] penalty_multiplier;
  array[sum(penalty_columns)] int penalty_slot;
  array[sum(penalty_columns)] int penalty_logged;
  vector[sum(penalty_rows)] penalty_target;
  int n_penalty_values;
  vector[n_penalty_values] penalty_values;
