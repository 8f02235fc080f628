  // All that does not depend on x is worked out once.
  int n_cells = n_ages * n_categories;
  int settled = n_years + 1;
  array[n_fixed_curves] vector[n_ages] fixed_curve;
  array[n_fixed_schedules] vector[n_cells] fixed_schedule;
  array[n_keys] int key_is_fixed;
  matrix[n_key_rows, n_ages] fixed_keys = rep_matrix(0, n_key_rows, n_ages);
  array[n_keys] int key_first_row;
  matrix[n_cells, 2] fixed_equilibrium = rep_matrix(0, n_cells, 2);
  // With running counters in the loop over years, the embedded engine gives outputs far slower.
  array[n_years, n_steps] int takes_before;
  array[n_years, n_steps] int sightings_before;
  array[n_years, n_steps] int exposed_is_seen;
  array[n_schedules] int is_selectivity = rep_array(0, n_schedules);

  for (t in 1 : n_takes) {
    is_selectivity[take_selectivity[t]] = 1;
  }
  {
    int takes_so_far = 0;
    int sightings_so_far = 0;
    for (y in 1 : n_years) {
      for (s in 1 : n_steps) {
        takes_before[y, s] = takes_so_far;
        sightings_before[y, s] = sightings_so_far;
        exposed_is_seen[y, s] = 0;
        for (i in 1 : sightings_in[y, s]) {
          exposed_is_seen[y, s] += sighting_through[sightings_so_far + i] < 0;
        }
        takes_so_far += takes_in[y, s];
        sightings_so_far += sightings_in[y, s];
      }
    }
  }
  fixed_curve[1 : n_tabled_curves] = tabled_curve;
  for (c in n_tabled_curves + 1 : n_fixed_curves) {
    int n = curve_first_slot[c + 1] - curve_first_slot[c];
    vector[n] p = given_theta[curve_slot[curve_first_slot[c] : curve_first_slot[c + 1] - 1]];
    fixed_curve[c] = curve_of_kind(curve_kind[c], age, p, p, fixed_curve[curve_input[c, 1]],
                                   fixed_curve[curve_input[c, 2]]);
  }
  for (s in 1 : n_fixed_schedules) {
    for (c in 1 : n_categories) {
      fixed_schedule[s, (c - 1) * n_ages + 1 : c * n_ages] = fixed_curve[schedule_curve[s, c]];
    }
  }
  for (k in 1 : n_keys) {
    int first = k == 1 ? 1 : key_first_row[k - 1] + key_rows[k - 1];
    int last = first + key_rows[k] - 1;
    int n = key_first_value[k + 1] - key_first_value[k];
    vector[n] values = segment(key_values, key_first_value[k], n);
    key_first_row[k] = first;
    key_is_fixed[k] = max(key_curves[k]) <= n_fixed_curves;
    if (key_kind[k] == 0) {
      fixed_keys[first : last] = to_matrix(values, key_rows[k], n_ages);
    } else if (key_is_fixed[k]) {
      fixed_keys[first : last] = class_chances(values, fixed_curve[key_curves[k, 1]],
                                               fixed_curve[key_curves[k, 2]], key_kind[k] == 2);
    }
  }
  if (cycle_is_fixed) {
    vector[n_cells] share = fixed_schedule[recruit_schedule];
    matrix[n_cells, n_steps] survival;
    matrix[n_cells, n_moves] move_rate;
    if (n_recruit_slots > 0) {
      share += recruit_shift * given_theta[recruit_slot];
    }
    for (s in 1 : n_steps) {
      survival[ : , s] = fixed_schedule[survival_schedule[settled, s]];
    }
    for (m in 1 : n_moves) {
      move_rate[ : , m] = fixed_schedule[move_schedule[settled, m]];
    }
    fixed_equilibrium = unfished_equilibrium(n_ages, share, timing, survival, spawning_through,
                                             geometric, ageing, move_step, move_rate, move_arriving);
  }
