// The processes of the annual cycle. The partition is one vector, by category and then by age.

/**
 * Fish a year older. `arriving` gives the cell that each takes fish from, and `staying` the plus
 * groups that keep theirs. Both use the cell past the last for none.
 */
vector aged(vector numbers, array[] int arriving, array[] int staying) {
  vector[rows(numbers) + 1] padded = append_row(numbers, 0);
  return padded[arriving] + padded[staying];
}

/** Fish after the share `rate` of each cell has left it. `arriving` is as for `aged`. */
vector moved(vector numbers, vector rate, array[] int arriving) {
  vector[rows(numbers)] leaving = numbers .* rate;
  return numbers - leaving + append_row(leaving, 0)[arriving];
}

/** The share of fish that are alive part of the way through a step's mortality. */
vector alive_partway(vector survival, data real through, int geometric) {
  if (geometric) {
    return exp(through * log(survival));
  }
  return (1 - through) + through * survival;
}

/** The weight of the fish alive part of the way through. `survivors` is numbers .* survival. */
real biomass_partway(vector numbers, vector survival, vector survivors, data real through,
                     int geometric, vector weight) {
  if (geometric) {
    return dot_product(numbers .* alive_partway(survival, through, geometric), weight);
  }
  return (1 - through) * dot_product(numbers, weight) + through * dot_product(survivors, weight);
}

/**
 * A year without fishing: the numbers at its end, and beside them those at spawning.
 * `timing` has the steps of ageing, recruitment and spawning. `survival` has a column a step.
 */
matrix unfished_year(vector start, vector recruits, array[] int timing, matrix survival,
                     data real through, int geometric, array[,] int ageing, array[] int move_step,
                     matrix move_rate, array[,] int move_arriving) {
  vector[rows(start)] numbers = start;
  vector[rows(start)] spawners;
  for (s in 1 : cols(survival)) {
    if (s == timing[1]) {
      numbers = aged(numbers, ageing[1], ageing[2]);
    }
    if (s == timing[2]) {
      numbers += recruits;
    }
    for (m in 1 : size(move_step)) {
      if (move_step[m] == s) {
        numbers = moved(numbers, move_rate[ : , m], move_arriving[m]);
      }
    }
    if (s == timing[3]) {
      spawners = numbers .* alive_partway(survival[ : , s], through, geometric);
    }
    numbers = numbers .* survival[ : , s];
  }
  return append_col(numbers, spawners);
}

/**
 * The unfished equilibrium for these yearly recruits, in closed form, as `unfished_year` lays
 * it out. A year is linear in the numbers, and moves each age to the next through one small
 * matrix between categories. The plus group is a geometric series in its own such matrix.
 */
matrix unfished_equilibrium(int n_ages, vector recruits, array[] int timing, matrix survival,
                            data real through, int geometric, array[,] int ageing,
                            array[] int move_step, matrix move_rate, array[,] int move_arriving) {
  int n_cells = rows(recruits);
  int n = n_cells %/% n_ages;
  vector[n_cells] none = rep_vector(0, n_cells);
  matrix[n_ages, n] by_age = to_matrix(
      unfished_year(none, recruits, timing, survival, through, geometric, ageing, move_step,
                    move_rate, move_arriving)[ : , 1], n_ages, n);
  matrix[n_cells, n] from_younger;
  matrix[n, n] from_oldest;
  array[n] int before_first;
  for (c in 1 : n) {
    before_first[c] = (c - 1) * n_ages;
  }
  for (c in 1 : n) {
    vector[n_cells] younger = none;
    vector[n_cells] oldest = none;
    younger[before_first[c] + 1 : c * n_ages - 1] = rep_vector(1, n_ages - 1);
    oldest[c * n_ages] = 1;
    from_younger[ : , c] = unfished_year(younger, none, timing, survival, through, geometric,
                                         ageing, move_step, move_rate, move_arriving)[ : , 1];
    from_oldest[ : , c] = to_matrix(
        unfished_year(oldest, none, timing, survival, through, geometric, ageing, move_step,
                      move_rate, move_arriving)[ : , 1], n_ages, n)[n_ages]';
  }
  for (a in 2 : n_ages) {
    array[n] int cells;
    for (c in 1 : n) {
      cells[c] = before_first[c] + a;
    }
    by_age[a] = by_age[a] + (from_younger[cells] * by_age[a - 1]')';
  }
  by_age[n_ages] = (add_diag(-from_oldest, 1) \ by_age[n_ages]')';
  return unfished_year(to_vector(by_age), recruits, timing, survival, through, geometric, ageing,
                       move_step, move_rate, move_arriving);
}
