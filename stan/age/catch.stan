            // Takes this step's n catches: sets `survival` and `exposed`, and adds the penalties.
            // The catch in each cell is exposed * selectivity * rate.
            array[n] real rate;
            array[n] real vulnerable;
            array[n] real share_taken;
            vector[n_cells] pressure;
            if (free_f) {
              for (f in 1 : n) {
                rate[f] = theta[take_f_slot[take + f]];
              }
            } else if (baranov) {
              matrix[n_cells, n] selectivity;
              matrix[n_cells, n] selected_weight;
              vector[n] most;
              vector[n] solved;
              for (f in 1 : n) {
                selectivity[ : , f] = schedule[take_selectivity[take + f]];
                selected_weight[ : , f] = schedule[take_weight[take + f]];
                most[f] = 2 * fishery_limit[take_fishery[take + f]] / peak[take_selectivity[take + f]];
              }
              solved = baranov_rates(numbers, schedule[mortality_schedule[y, s]], selectivity,
                                     selected_weight, segment(take_catch, take + 1, n), most);
              for (f in 1 : n) {
                rate[f] = solved[f];
              }
            } else {
              exposed = numbers
                        .* scheduled(half_survival_schedule[y, s], fixed_schedule, schedule);
              for (f in 1 : n) {
                vulnerable[f] = dot_product(exposed, schedule[take_weight[take + f]]);
                rate[f] = take_catch[take + f] / vulnerable[f];
              }
            }
            if (n == 1) {
              share_taken[1] = scale_to_limit(rate[1] * peak[take_selectivity[take + 1]],
                                              fishery_limit[take_fishery[take + 1]]);
            } else {
              pressure = rate[1] * schedule[take_selectivity[take + 1]];
              for (f in 2 : n) {
                pressure += rate[f] * schedule[take_selectivity[take + f]];
              }
              for (f in 1 : n) {
                share_taken[f] = scale_to_limit(max(pressure .* fishery_reach[take_fishery[take + f]]),
                                                fishery_limit[take_fishery[take + f]]);
              }
            }
            for (f in 1 : n) {
              rate[f] *= share_taken[f];
              take_rate[take + f] = rate[f];
            }
            pressure = rate[1] * schedule[take_selectivity[take + 1]];
            for (f in 2 : n) {
              pressure += rate[f] * schedule[take_selectivity[take + f]];
            }
            if (baranov) {
              vector[n_cells] total = schedule[mortality_schedule[y, s]] + pressure;
              survival = exp(-total);
              exposed = numbers .* baranov_exposure(total);
              for (f in 1 : n) {
                vulnerable[f] = dot_product(exposed, schedule[take_weight[take + f]]);
                share_taken[f] = rate[f] * vulnerable[f] / take_catch[take + f];
              }
            } else {
              survival = survival .* (1 - pressure);
            }
            for (f in 1 : n) {
              int fishery = take_fishery[take + f];
              real penalty;
              if (free_f) {
                penalty = catch_misfit(share_taken[f], fishery_catch_sd[fishery]);
              } else {
                penalty = fishery_multiplier[fishery] * catch_shortfall(
                    share_taken[f], take_catch[take + f], fishery_log_penalty[fishery]);
              }
              objective += penalty;
              if (outputs_on) {
                catch_penalties[fishery] += penalty;
                takes[take + f, 1] = rate[f];
                takes[take + f, 2] = max(pressure .* fishery_reach[fishery]);
                takes[take + f, 3] = vulnerable[f];
                takes[take + f, 4] = share_taken[f];
              }
            }
