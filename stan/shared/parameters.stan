    // Unpacks x into theta, and adds the priors and penalties to the objective.
    vector[n_slots] theta;
    {
      int n_linear = n_of_kind[1];
      int n_between = n_linear + n_of_kind[2];
      int n_bounded = n_between + n_of_kind[3];
      int at = sum(n_of_kind);
      vector[n_free + n_simplexes] value;
      if (n_between > 0) {
        vector[n_between] inside
            = between(x[1 : n_between], free_lower[1 : n_between], free_width[1 : n_between]);
        if (jacobian_on) {
          log_jacobian += between_log_jacobian(x[1 : n_between]);
        }
        if (n_linear > 0) {
          value[1 : n_linear] = inside[1 : n_linear];
        }
        if (n_between > n_linear) {
          value[n_linear + 1 : n_between] = exp(inside[n_linear + 1 : n_between]);
          log_jacobian += sum(inside[n_linear + 1 : n_between]);
        }
      }
      if (n_bounded > n_between) {
        value[n_between + 1 : n_bounded]
            = free_lower[n_between + 1 : n_bounded] + exp(x[n_between + 1 : n_bounded]);
        log_jacobian += sum(x[n_between + 1 : n_bounded]);
      }
      if (at > n_bounded) {
        value[n_bounded + 1 : at] = x[n_bounded + 1 : at];
      }
      for (s in 1 : n_simplexes) {
        int n = simplex_size[s];
        if (n == 1) {
          value[at + s] = simplex_total[s];
        } else {
          vector[n] logs = log_shares(x[at + 1 : at + n - 1]);
          value[at + s : at + s + n - 1] = simplex_total[s] * exp(logs);
          log_jacobian += sum(logs);
        }
        at += n - 1;
      }
      theta = append_row(value, given_theta)[slot_source];
    }
    if (outputs_on) {
      parameter_values = theta;
    }
    if (n_log_priors > 0) {
      vector[n_log_priors] terms
          = lognormal_prior_terms(theta[log_prior_slot], log_prior_mean, log_prior_inverse_sd);
      objective += sum(terms);
      if (outputs_on) {
        prior_terms[log_prior_slot] = terms;
      }
    }
    if (n_normal_priors > 0) {
      vector[n_normal_priors] terms
          = normal_prior_terms(theta[normal_prior_slot], normal_prior_mean, normal_prior_sd);
      objective += sum(terms);
      if (outputs_on) {
        prior_terms[normal_prior_slot] = terms;
      }
    }
    if (n_beta_priors > 0) {
      vector[n_beta_priors] terms = beta_prior_terms(theta[beta_prior_slot], beta_prior);
      objective += sum(terms);
      if (outputs_on) {
        prior_terms[beta_prior_slot] = terms;
      }
    }
    {
      int row_at = 1;
      int column_at = 1;
      int value_at = 1;
      for (p in 1 : n_penalties) {
        int n = penalty_rows[p];
        int m = penalty_columns[p];
        real term = penalty_multiplier[p]
                    * squared_distance(theta[penalty_slot[column_at : column_at + m - 1]],
                                       penalty_logged[column_at : column_at + m - 1],
                                       to_matrix(segment(penalty_values, value_at, n * m), n, m),
                                       segment(penalty_target, row_at, n), penalty_log_result[p]);
        objective += term;
        if (outputs_on) {
          penalty_terms[p] = term;
        }
        row_at += n;
        column_at += m;
        value_at += n * m;
      }
    }
