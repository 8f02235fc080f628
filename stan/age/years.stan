    // The years. Each step has ageing, recruitment, movement and then mortality.
    array[n_years] real ssb;
    matrix[n_cells, n_sightings] seen;
    vector[n_takes] take_rate;
    {
      vector[n_years] unfished_recruits = r0 * ycs;
      real steepness = theta[steepness_slot];
      array[n_schedules] real peak;
      for (s in 1 : n_schedules) {
        if (is_selectivity[s]) {
          peak[s] = max(scheduled(s, fixed_schedule, schedule));
        }
      }
      for (y in 1 : n_years) {
        for (s in 1 : n_steps) {
          int n = takes_in[y, s];
          int take = takes_before[y, s];
          vector[n_cells] survival = scheduled(survival_schedule[y, s], fixed_schedule, schedule);
          vector[n_cells] exposed;
          vector[n_cells] survivors;
          if (s == timing[1]) {
            numbers = aged(numbers, ageing[1], ageing[2]);
          }
          if (s == timing[2]) {
            real recruits = unfished_recruits[y] * stock_recruit(
                recruit_curve, (y > lag ? ssb[y - lag] : initial_ssb) / b0, steepness);
            numbers += recruits * recruit_share;
            if (outputs_on) {
              recruitment[y] = recruits;
            }
          }
          for (m in 1 : n_moves) {
            if (move_step[m] == s) {
              numbers = moved(numbers, scheduled(move_schedule[y, m], fixed_schedule, schedule),
                              move_arriving[m]);
            }
          }
          if (outputs_on && s == timing[2]) {
            numbers_at_age[ : , y] = numbers;
          }
          if (n > 0) {
            #include age/catch.stan
          } else if (exposed_is_seen[y, s] && baranov) {
            exposed = numbers .* baranov_exposure(schedule[mortality_schedule[y, s]]);
          } else if (exposed_is_seen[y, s]) {
            exposed = numbers .* schedule[half_survival_schedule[y, s]];
          }
          survivors = numbers .* survival;
          for (i in sightings_before[y, s] + 1 : sightings_before[y, s] + sightings_in[y, s]) {
            if (sighting_through[i] < 0) {
              seen[ : , i] = exposed;
            } else if (sighting_through[i] == 0) {
              seen[ : , i] = numbers;
            } else if (sighting_through[i] == 1) {
              seen[ : , i] = survivors;
            } else {
              seen[ : , i] = numbers .* alive_partway(survival, sighting_through[i], geometric);
            }
          }
          if (s == timing[3]) {
            ssb[y] = biomass_partway(numbers, survival, survivors, spawning_through, geometric,
                                     scheduled(spawning_schedule[y], fixed_schedule, schedule));
            if (outputs_on) {
              spawning_biomass[y] = ssb[y];
              total_biomass[y] = biomass_partway(numbers, survival, survivors, spawning_through,
                                                 geometric, schedule[biomass_schedule[y]]);
            }
          }
          numbers = survivors;
        }
      }
      if (outputs_on) {
        end_numbers[ : , 2] = numbers;
      }
    }
