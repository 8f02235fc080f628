    // Year-class strengths, the unfished stock, and the numbers before the first year.
    vector[n_years] ycs = theta[ycs_slot];
    vector[n_cells] recruit_share = scheduled(recruit_schedule, fixed_schedule, schedule);
    vector[n_cells] numbers;
    real r0 = theta[size_slot];
    real b0;
    real initial_ssb;
    if (ycs_process > 0) {
      ycs[ycs_averaged] = exp(theta[regime_slot] + theta[sigma_slot]
                              * deviations(ycs_process, ycs[ycs_averaged], theta[rho_slot]));
    }
    if (sum(ycs_divided) > 0) {
      real average = mean(ycs[ycs_averaged]);
      ycs = ycs ./ (1 - ycs_divided + average * ycs_divided);
      if (size_is_mean) {
        r0 *= average;
      }
    }
    if (n_recruit_slots > 0) {
      recruit_share += recruit_shift * (cycle_is_fixed ? given_theta[recruit_slot] : theta[recruit_slot]);
    }
    {
      vector[n_cells] mature_weight = schedule[spawning_schedule[settled]];
      matrix[n_cells, n_steps] survival;
      matrix[n_cells, n_moves] move_rate;
      matrix[n_cells, 2] per_recruit = fixed_equilibrium;
      real ssb_per_recruit;
      for (s in 1 : n_steps) {
        survival[ : , s] = schedule[survival_schedule[settled, s]];
      }
      for (m in 1 : n_moves) {
        move_rate[ : , m] = schedule[move_schedule[settled, m]];
      }
      if (!cycle_is_fixed) {
        per_recruit = unfished_equilibrium(n_ages, recruit_share, timing, survival, spawning_through,
                                           geometric, ageing, move_step, move_rate, move_arriving);
      }
      ssb_per_recruit = dot_product(per_recruit[ : , 2], mature_weight);
      if (size_is_biomass) {
        r0 /= ssb_per_recruit;
      }
      b0 = r0 * ssb_per_recruit;
      if (initial_kind == 3) {
        // The small addition splits an age evenly where the equilibrium has none of it.
        matrix[n_ages, n_categories] spread = to_matrix(per_recruit[ : , 1], n_ages, n_categories) + 1e-100;
        numbers = schedule[initial_schedule] .* to_vector(spread ./ (spread * initial_sharing));
        // As in CASAL, their biomass is what they would spawn in a year without recruits.
        initial_ssb = dot_product(mature_weight,
            unfished_year(numbers, rep_vector(0, n_cells), timing, survival, spawning_through,
                          geometric, ageing, move_step, move_rate, move_arriving)[ : , 2]);
      } else {
        real recruits = initial_kind == 0 ? r0 : theta[initial_slot];
        if (initial_kind == 1) {
          recruits /= ssb_per_recruit;
        }
        numbers = recruits * per_recruit[ : , 1];
        initial_ssb = recruits * ssb_per_recruit;
      }
      if (outputs_on) {
        sizes = [b0, r0, initial_ssb]';
        year_class_strength = ycs;
        recruit_shares = recruit_share;
        end_numbers[ : , 1] = numbers;
        end_numbers[ : , 3] = r0 * per_recruit[ : , 1];
      }
    }
