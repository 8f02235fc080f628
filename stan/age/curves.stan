    // The curves, schedules and keys that vary with x.
    array[n_curves] vector[n_ages] curve;
    array[n_schedules] vector[n_cells] schedule;
    matrix[n_key_rows, n_ages] keys = fixed_keys;
    curve[1 : n_fixed_curves] = fixed_curve;
    schedule[1 : n_fixed_schedules] = fixed_schedule;
    for (c in n_fixed_curves + 1 : n_curves) {
      array[curve_first_slot[c + 1] - curve_first_slot[c]] int slots
          = curve_slot[curve_first_slot[c] : curve_first_slot[c + 1] - 1];
      curve[c] = curve_of_kind(curve_kind[c], age, theta[slots], given_theta[slots],
                               curve[curve_input[c, 1]], curve[curve_input[c, 2]]);
    }
    for (s in n_fixed_schedules + 1 : n_schedules) {
      vector[n_cells] joined;
      for (c in 1 : n_categories) {
        joined[(c - 1) * n_ages + 1 : c * n_ages] = curve[schedule_curve[s, c]];
      }
      schedule[s] = joined;
    }
    for (k in 1 : n_keys) {
      if (!key_is_fixed[k]) {
        keys[key_first_row[k] : key_first_row[k] + key_rows[k] - 1]
            = class_chances(segment(key_values, key_first_value[k], key_rows[k] + 1),
                            curve[key_curves[k, 1]], curve[key_curves[k, 2]], key_kind[k] == 2);
      }
    }
    if (outputs_on) {
      for (c in 1 : n_fixed_curves) {
        fixed_curves[ : , c] = fixed_curve[c];
      }
      for (c in n_fixed_curves + 1 : n_curves) {
        varying_curves[ : , c - n_fixed_curves] = curve[c];
      }
    }
