  vector[outputs_on * 3] sizes;  // B0, R0, and the SSB before the first year
  vector[outputs_on * n_years] spawning_biomass;
  vector[outputs_on * n_years] total_biomass;  // at spawning
  vector[outputs_on * n_years] recruitment;
  vector[outputs_on * n_years] year_class_strength;
  matrix[outputs_on * n_takes, 4] takes;  // rate, pressure, vulnerable biomass, share taken
  vector[outputs_on * n_fisheries] catch_penalties = rep_vector(0, outputs_on * n_fisheries);
  matrix[outputs_on * n_cells, n_years] numbers_at_age;  // in the step of recruitment, before mortality
  matrix[outputs_on * n_cells, 3] end_numbers;  // before the first year, after the last, and unfished
  vector[outputs_on * n_cells] recruit_shares;
  matrix[outputs_on * n_ages, n_curves - n_fixed_curves] varying_curves;
  matrix[outputs_on * n_ages, n_fixed_curves] fixed_curves;
