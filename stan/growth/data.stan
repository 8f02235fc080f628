  int<lower=0, upper=1> likelihood_on;
  int n_sexes;
  array[n_sexes, 4] int curve_slot;  // Linf, k, t0 and the process s.d.
  real observation_variance;
  vector[n_sexes] hyperprior;  // the shape and scale of an inverse gamma on the variance, or 0

  // The likelihood's terms are reported in blocks, such as a year of one data set.
  int n_terms;
  int n_blocks;
  array[n_terms] int term_order;
  array[n_blocks] int block_end;

  // Length at age: the fish of one sex and age are one set. Sets run by sex.
  array[n_sexes] int n_sets;
  vector[sum(n_sets)] set_age;
  vector[sum(n_sets)] set_fish;
  vector[sum(n_sets)] set_mean;  // of log length
  vector[sum(n_sets)] set_squares;

  // Age at length, which is the model if there are any length classes.
  int n_classes;
  int n_ages;
  int n_years;
  vector[n_classes + 1] edges;
  vector[n_ages] ages;
  vector[n_ages] log_ages;
  array[n_sexes * n_years] int age_mean_slot;
  array[n_sexes * n_years] int age_sd_slot;

  // A pair is a length class and an age as read, which some fish has.
  int n_pairs;
  array[n_pairs] int pair_class;
  array[n_pairs] int pair_age;
  array[n_pairs] int pair_place;  // in the matrix of classes by ages
  int<lower=0, upper=1> misread;
  matrix[misread * n_pairs, misread * n_ages] pair_misreading;  // for each true age

  // Only cells with fish are listed. Each one's chance is a ratio of two entries of `chances`.
  int n_cells;
  array[n_cells] int cell_numerator;
  array[n_cells] int cell_denominator;
  vector[n_cells] cell_power;  // its fish if its sample is multinomial, and otherwise 1

  // The Dirichlet-multinomial samples, and their cells that have more than one fish.
  int n_dispersed;
  array[n_dispersed] int omega_slot;  // the log of its concentration
  vector[n_dispersed] dispersed_fish;
  int n_crowded;
  array[n_crowded] int crowded_cell;
  array[n_crowded] int crowded_sample;
  vector[n_crowded] crowded_fish;
