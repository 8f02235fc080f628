  // The cells of all data sets are laid end to end.
  int n_sets;
  array[n_sets] int set_size;
  array[n_sets] int set_width;  // the cells that are scaled to sum to 1, or 0
  array[n_sets] int set_likelihood;  // lognormal, robust lognormal, multinomial, Dirichlet-multinomial
  array[n_sets] int set_q;  // a slot, or 0 for a composition
  array[n_sets] int set_dispersion;  // the slot of a process c.v. or a concentration
  array[n_sets] int set_dispersion_varies;
  vector[n_sets] set_weight;
  vector[n_sets] set_floor;
  real robustness;
  vector[sum(set_size)] cell_observed;
  vector[sum(set_size)] cell_cv;
  vector[sum(set_size)] cell_n;
  vector[sum(set_size)] cell_share;  // 1 over the cells in its sample
  vector[sum(set_size)] cell_beta_scale;
  vector[sum(set_size)] cell_used;
