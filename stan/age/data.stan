  // The partition: a cell for each age of each category.
  int n_years;
  int n_ages;
  int n_categories;
  int n_steps;
  vector[n_ages] age;
  array[2, n_ages * n_categories] int ageing;
  array[3] int timing;  // the steps of ageing, recruitment and spawning

  // Curves by age: first tables, then formulas of fixed numbers, then those that vary with x.
  int n_tabled_curves;
  int n_fixed_curves;
  int n_curves;
  array[n_tabled_curves] vector[n_ages] tabled_curve;
  array[n_curves] int curve_kind;
  array[n_curves, 2] int curve_input;
  array[n_curves + 1] int curve_first_slot;
  array[curve_first_slot[n_curves + 1] - 1] int curve_slot;

  // A schedule is a curve for each category, and so a value for each cell. Fixed ones come first.
  int n_fixed_schedules;
  int n_schedules;
  array[n_schedules, n_categories] int schedule_curve;

  // Schedules for each year. The row after the last year's is the equilibrium's.
  array[n_years + 1, n_steps] int survival_schedule;
  array[n_years + 1, n_steps] int half_survival_schedule;
  array[n_years + 1, n_steps] int mortality_schedule;
  array[n_years + 1] int spawning_schedule;  // the mature weight of a fish
  real spawning_through;
  int geometric;
  int n_moves;
  array[n_moves] int move_step;
  array[n_years + 1, n_moves] int move_schedule;
  array[n_moves, n_ages * n_categories] int move_arriving;
  int recruit_schedule;  // each cell's share of the recruits, before those in recruit_slot
  int n_recruit_slots;
  array[n_recruit_slots] int recruit_slot;
  matrix[n_ages * n_categories, n_recruit_slots] recruit_shift;
  int cycle_is_fixed;  // whether the equilibrium for one recruit is free of x

  int size_slot;
  int size_is_biomass;
  int size_is_mean;  // whether the free YCS multiply it, so that R0 is it times their mean
  int recruit_curve;
  int steepness_slot;
  int lag;
  array[n_years] int ycs_slot;
  int n_averaged;
  array[n_averaged] int ycs_averaged;
  vector[n_years] ycs_divided;  // 1 for the year classes that are divided by that mean
  int ycs_process;  // 0 unless the averaged years are a random effect
  int sigma_slot;
  int rho_slot;
  array[n_averaged] int regime_slot;

  int initial_kind;  // 0 equilibrium, 1 biomass, 2 recruitment, 3 numbers at age
  int initial_slot;
  int initial_schedule;
  matrix[n_categories, n_categories] initial_sharing;  // 1 where two share given numbers

  // A take is one fishery's catch in one year. They run by year, and then by step.
  int baranov;
  int free_f;  // 1 if each F is a parameter, and each catch a lognormal observation
  int n_fisheries;
  vector[n_fisheries] fishery_catch_sd;
  vector[n_fisheries] fishery_limit;
  vector[n_fisheries] fishery_multiplier;
  array[n_fisheries] int fishery_log_penalty;
  array[n_fisheries] vector[n_ages * n_categories] fishery_reach;
  int n_takes;
  array[n_years, n_steps] int takes_in;
  array[n_takes] int take_fishery;
  vector[n_takes] take_catch;
  array[n_takes] int take_f_slot;
  array[n_takes] int take_selectivity;
  array[n_takes] int take_weight;  // selectivity times weight

  // A sighting is the partition as an observation finds it. They run by year, and then by step.
  int n_sightings;
  array[n_years, n_steps] int sightings_in;
  vector[n_sightings] sighting_through;  // below 0 for the fish that are exposed to fishing

  // A total is a schedule summed over some sightings: an index, or a composition's denominator.
  int n_totals;
  array[n_totals] int total_schedule;
  array[n_totals] int total_size;
  array[sum(total_size)] int total_sighting;

  // A key turns ages into classes. It is a table, or the spread of a curve over class edges.
  int n_keys;
  array[n_keys] int key_rows;
  array[n_keys] int key_kind;  // 0 a table, 1 normal, 2 lognormal
  array[n_keys, 2] int key_curves;  // the mean and the c.v.
  array[n_keys + 1] int key_first_value;
  vector[key_first_value[n_keys + 1] - 1] key_values;
  int n_key_rows;

  // A block is one category of a composition in some years. It sums parts of the partition.
  int n_blocks;
  array[n_blocks] int block_rows;
  array[n_blocks] int block_columns;
  array[n_blocks] int block_parts;
  array[sum(block_parts)] int part_category;
  array[sum(block_parts)] int part_curve;
  array[sum(block_parts)] int part_key;
  int n_part_columns;
  array[n_part_columns] int part_sighting;
  array[n_part_columns] int part_take;  // its fishery's take, where several are mixed; else 0
  int n_block_cells;

  // Where each observed cell is among the totals and then the blocks, and what it is divided by.
  array[sum(set_size)] int cell_source;
  array[sum(set_size)] int cell_denominator;  // 1 for nothing, or 1 + the place of a total

  array[n_years] int biomass_schedule;
