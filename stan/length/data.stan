  // A slot is a place in theta.
  int n_years;
  int n_classes;
  vector[n_classes] midpoint;

  array[3] int growth_slot;  // Linf, k and the c.v.
  int cv_of_increment;
  int growth_is_fixed;
  int n_times;
  vector[n_times] growth_time;  // a year, then each fraction of one at which there is a survey
  array[2] int weight_slot;
  real weight_scale;  // from the units of its coefficient to the stock's
  array[2] int mortality_slot;  // the rate and the power
  real mortality_scale;  // from the stock's units to kg, or 0 if M is a power of length

  // Each block of years of each ogive is a column of one matrix.
  int n_ogives;
  array[n_ogives] int ogive_shape;  // constant, logistic or gamma
  array[n_ogives, 2] int ogive_slot;
  array[n_years] int fishery_ogive;
  array[n_years] int retention_ogive;
  array[n_years] int maturity_ogive;

  array[2] int recruit_length_slot;  // the mean and the s.d.
  int n_recruit_slots;
  array[n_recruit_slots] int log_recruit_slot;
  array[n_years] int recruit_source;  // its place in those, or the next place for their mean
  int recruits_are_lognormal;
  array[2] int recruit_prior_slot;  // the mean and sigma

  int survivors_slot;
  int decline_slot;
  int shares_are_fixed;
  int n_shares;  // the longest classes, which alone have survivors
  array[n_shares] int share_slot;  // the shares themselves if they are fixed, or else deviations

  int first_f_slot;
  int f_sigma_slot;
  int f_changes;
  array[f_changes * (n_years - 1)] int log_f_slot;  // from the second year

  // A view is the fish that one or more data sets come from, by class and year.
  int n_views;
  array[n_views] int view_kind;  // survey, catch, landings or discards
  array[n_views] int view_time;  // a survey's place in growth_time, or 0 at the start of the year
  array[n_views, n_years] int view_ogive;

  array[n_sets] int set_view;
  array[n_sets] int set_weighed;
  array[n_sets] int set_samples;
  array[sum(set_samples)] int sample_year;
  array[n_sets, n_classes] int class_cell;  // the cell of a sample that counts each class, or 0
