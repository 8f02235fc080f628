  array[growth_is_fixed * n_times] matrix[n_classes, n_classes] fixed_growth;
  matrix[n_classes, sum(set_width)] pooling = rep_matrix(0, n_classes, sum(set_width));
  for (t in 1 : growth_is_fixed * n_times) {
    fixed_growth[t] = growth_matrix(midpoint, given_theta[growth_slot[1]],
                                    given_theta[growth_slot[2]], given_theta[growth_slot[3]],
                                    cv_of_increment, growth_time[t]);
  }
  {
    int before = 0;
    for (d in 1 : n_sets) {
      for (c in 1 : n_classes) {
        if (class_cell[d, c] > 0) {
          pooling[c, before + class_cell[d, c]] = 1;
        }
      }
      before += set_width[d];
    }
  }
