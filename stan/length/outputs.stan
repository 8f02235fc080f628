  vector[outputs_on * n_years] spawning_biomass;
  vector[outputs_on * n_years] total_biomass;
  vector[outputs_on * n_years] recruitment;
  vector[outputs_on * n_years] fishing_mortality;
  vector[outputs_on * n_years] catch_weight;
  vector[outputs_on * n_years] landings_weight;
  vector[outputs_on * n_years] discards_weight;
  matrix[outputs_on * n_classes, n_years] numbers_at_length;  // at the start, with the recruits
  matrix[outputs_on * n_classes, n_classes] yearly_growth;
  matrix[outputs_on * n_classes, n_ogives] ogive_values;
  vector[outputs_on * n_classes] weight_at_length;
  vector[outputs_on * n_classes] mortality_at_length;
  vector[outputs_on * n_classes] recruit_lengths;
  vector[outputs_on * n_classes] initial_lengths;
  vector[outputs_on * 2] process_terms;  // the walk of F, and lognormal recruitment
