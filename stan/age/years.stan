    // The years. Each step has ageing, recruitment, movement and then mortality.
    array[n_years] real ssb;
    matrix[n_cells, n_sightings] seen;
    vector[n_takes] take_rate;
    {
      vector[n_years] unfished_recruits = r0 * ycs;
      real steepness = theta[steepness_slot];
      int take = 0;
      int sighting = 0;
      for (y in 1 : n_years) {
        for (s in 1 : n_steps) {
          int n = takes_in[y, s];
          vector[n_cells] survival = schedule[survival_schedule[y, s]];
          vector[n_cells] exposure = schedule[half_survival_schedule[y, s]];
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
              numbers = moved(numbers, schedule[move_schedule[y, m]], move_arriving[m]);
            }
          }
          if (outputs_on && s == timing[2]) {
            numbers_at_age[ : , y] = numbers;
          }
          if (n > 0) {
            #include age/catch.stan
          } else if (baranov) {
            exposure = baranov_exposure(schedule[mortality_schedule[y, s]]);
          }
          for (i in 1 : sightings_in[y, s]) {
            sighting += 1;
            if (sighting_through[sighting] < 0) {
              seen[ : , sighting] = numbers .* exposure;
            } else {
              seen[ : , sighting] = numbers .* alive_partway(survival, sighting_through[sighting], geometric);
            }
          }
          if (s == timing[3]) {
            vector[n_cells] spawners = numbers .* alive_partway(survival, spawning_through, geometric);
            ssb[y] = dot_product(spawners, schedule[spawning_schedule[y]]);
            if (outputs_on) {
              spawning_biomass[y] = ssb[y];
              total_biomass[y] = dot_product(spawners, schedule[biomass_schedule[y]]);
            }
          }
          numbers = numbers .* survival;
        }
      }
      if (outputs_on) {
        end_numbers[ : , 2] = numbers;
      }
    }
