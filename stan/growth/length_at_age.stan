      // A Linf for each fish integrates out to this same likelihood.
      int first = 1;
      for (s in 1 : n_sexes) {
        int n = n_sets[s];
        vector[n] age = segment(set_age, first, n);
        vector[n] log_length = log(von_bertalanffy(age, theta[curve_slot[s, 1]],
                                                   theta[curve_slot[s, 2]],
                                                   theta[curve_slot[s, 3]]));
        data_terms[first : first + n - 1]
            = grouped_normal_terms(segment(set_fish, first, n), segment(set_mean, first, n),
                                   segment(set_squares, first, n), log_length,
                                   observation_variance + square(theta[curve_slot[s, 4]]));
        first += n;
      }
