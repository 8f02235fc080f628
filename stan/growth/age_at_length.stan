      // For each sex, the chance of each class in each year and then of each pair; and lastly 1.
      int n_of_classes = n_classes * n_years;
      int n_of_sex = n_of_classes + n_pairs * n_years;
      vector[n_sexes * n_of_sex + 1] chances;
      vector[n_cells] chance;
      for (s in 1 : n_sexes) {
        int before = (s - 1) * n_of_sex;
        real spread = observation_variance + square(theta[curve_slot[s, 4]]);
        vector[n_ages] mean_length
            = von_bertalanffy(ages, theta[curve_slot[s, 1]] * exp(0.5 * spread),
                              theta[curve_slot[s, 2]], theta[curve_slot[s, 3]]);
        vector[n_ages] cv = rep_vector(sqrt(expm1(spread)), n_ages);
        // The floor keeps a fish that is far from the curve within reach of a double.
        matrix[n_classes, n_ages] key = class_chances(edges, mean_length, cv, 1) + 1e-9;
        vector[n_years] log_mean = theta[age_mean_slot[(s - 1) * n_years + 1 : s * n_years]];
        vector[n_years] log_sd = theta[age_sd_slot[(s - 1) * n_years + 1 : s * n_years]];
        matrix[n_ages, n_years] shares = lognormal_shares(log_ages, log_mean, log_sd);
        chances[before + 1 : before + n_of_classes] = to_vector(key * shares);
        if (misread) {
          chances[before + n_of_classes + 1 : before + n_of_sex]
              = to_vector((key[pair_class] .* pair_misreading) * shares);
        } else {
          vector[n_classes * n_ages] flat = to_vector(key);
          chances[before + n_of_classes + 1 : before + n_of_sex]
              = to_vector(rep_matrix(flat[pair_place], n_years) .* shares[pair_age]);
        }
        if (outputs_on) {
          length_given_age[(s - 1) * n_classes * n_ages + 1 : s * n_classes * n_ages]
              = to_vector(key);
          age_shares[(s - 1) * n_ages * n_years + 1 : s * n_ages * n_years] = to_vector(shares);
        }
      }
      chances[n_sexes * n_of_sex + 1] = 1;
      chance = chances[cell_numerator] ./ chances[cell_denominator];
      data_terms[1 : n_cells] = (-cell_power) .* log(chance);
      if (n_dispersed > 0) {
        vector[n_dispersed] concentration = exp(theta[omega_slot]);
        data_terms[n_cells + 1 : n_cells + n_dispersed]
            = log_later_chances(rep_vector(1, n_dispersed), dispersed_fish, concentration);
        if (n_crowded > 0) {
          data_terms[n_cells + n_dispersed + 1 : n_terms]
              = -log_later_chances(chance[crowded_cell], crowded_fish,
                                   concentration[crowded_sample]);
        }
      }
