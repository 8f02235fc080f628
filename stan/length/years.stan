    // Fishing mortality, recruitment and the numbers at length that follow from them.
    vector[n_years] log_f;
    vector[n_years] recruits;
    matrix[n_classes, n_years] fishing;
    matrix[n_classes, n_years] total;
    matrix[n_classes, n_years] survival;
    matrix[n_classes, n_years] numbers;
    {
      real log_first = log(theta[first_f_slot]);
      vector[n_recruit_slots] log_recruits = theta[log_recruit_slot];
      real walk_term = 0;
      real recruit_term = 0;
      if (f_changes) {
        log_f = append_row(log_first, theta[log_f_slot]);
        walk_term = normal_process_term(log_f[2 : n_years] - log_f[1 : n_years - 1],
                                        theta[f_sigma_slot]);
      } else {
        log_f = rep_vector(log_first, n_years);
      }
      if (recruits_are_lognormal) {
        real sigma = theta[recruit_prior_slot[2]];
        recruit_term = normal_process_term(
            log_recruits - (log(theta[recruit_prior_slot[1]]) - 0.5 * square(sigma)), sigma);
      }
      recruits = exp(append_row(log_recruits, mean(log_recruits))[recruit_source]);
      objective += walk_term + recruit_term;
      if (outputs_on) {
        process_terms[1] = walk_term;
        process_terms[2] = recruit_term;
      }
    }
    fishing = ogives[ : , fishery_ogive] .* rep_matrix(exp(log_f)', n_classes);
    total = fishing + rep_matrix(natural, n_years);
    survival = exp(-total);
    {
      matrix[n_classes, n_classes] grow = growth[1];
      vector[n_classes] now
          = theta[survivors_slot] * survivor_shares + recruits[1] * recruit_shares;
      numbers[ : , 1] = now;
      for (y in 2 : n_years) {
        now = grow * (survival[ : , y - 1] .* now) + recruits[y] * recruit_shares;
        numbers[ : , y] = now;
      }
    }
    if (outputs_on) {
      numbers_at_length = numbers;
      total_biomass = numbers' * weight;
      spawning_biomass = (numbers .* ogives[ : , maturity_ogive])' * weight;
      recruitment = recruits;
      fishing_mortality = exp(log_f);
    }
