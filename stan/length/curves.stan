    // Everything that varies by length and not by year.
    vector[n_classes] weight
        = (weight_scale * theta[weight_slot[1]]) * exp(theta[weight_slot[2]] * log(midpoint));
    vector[n_classes] natural;
    vector[1] recruit_mean = theta[recruit_length_slot[1 : 1]];
    vector[1] recruit_sd = theta[recruit_length_slot[2 : 2]];
    vector[n_classes] recruit_shares = to_vector(normal_shares(midpoint, recruit_mean, recruit_sd));
    vector[n_classes] survivor_shares = rep_vector(0, n_classes);
    matrix[n_classes, n_ogives] ogives;
    array[n_times] matrix[n_classes, n_classes] growth;
    if (mortality_scale > 0) {
      natural = theta[mortality_slot[1]]
                * exp(theta[mortality_slot[2]] * log(mortality_scale * weight));
    } else {
      natural = theta[mortality_slot[1]] * exp(theta[mortality_slot[2]] * log(midpoint));
    }
    if (shares_are_fixed) {
      survivor_shares = theta[share_slot];
    } else {
      vector[n_shares] deviation = theta[share_slot];
      vector[n_shares] tilt = theta[decline_slot] * (midpoint[1] - midpoint[1 : n_shares]);
      survivor_shares[n_classes - n_shares + 1 : n_classes] = dirichlet_shares(deviation, tilt);
    }
    for (o in 1 : n_ogives) {
      if (ogive_shape[o] == 1) {
        ogives[ : , o] = rep_vector(1, n_classes);
      } else if (ogive_shape[o] == 2) {
        ogives[ : , o] = logistic_ogive(midpoint, theta[ogive_slot[o, 1]],
                                        log(19) / theta[ogive_slot[o, 2]]);
      } else {
        ogives[ : , o] = gamma_ogive(midpoint, theta[ogive_slot[o, 1]], theta[ogive_slot[o, 2]]);
      }
    }
    for (t in 1 : n_times) {
      if (growth_is_fixed) {
        growth[t] = fixed_growth[t];
      } else {
        growth[t] = growth_matrix(midpoint, theta[growth_slot[1]], theta[growth_slot[2]],
                                  theta[growth_slot[3]], cv_of_increment, growth_time[t]);
      }
    }
    if (outputs_on) {
      yearly_growth = growth[1];
      ogive_values = ogives;
      weight_at_length = weight;
      mortality_at_length = natural;
      recruit_lengths = recruit_shares;
      initial_lengths = survivor_shares;
    }
