  // Outputs have no size while gradients are being taken, so that they cost nothing there.
  real objective = 0;
  real log_jacobian = 0;
  vector[outputs_on * n_slots] parameter_values;
  vector[outputs_on * n_slots] prior_terms = rep_vector(0, outputs_on * n_slots);
  vector[outputs_on * n_penalties] penalty_terms;
