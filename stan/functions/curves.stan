// Everything that varies by age is a curve, made from numbers in theta and from earlier curves.

/**
 * The curve of this `kind`, as CurveKind in models/age/curves.py numbers them, with the numbers
 * `p`. `given` has the same numbers as data, for those that only mark out ages.
 */
vector curve_of_kind(int kind, data vector age, vector p, data vector given, vector first,
                     vector second) {
  int n = rows(age);
  if (kind == 1) {
    return p;
  } else if (kind == 2) {
    return first * p[1];
  } else if (kind == 3) {
    return first .* second;
  } else if (kind == 4) {
    return first * (p[1] + p[2] * given[3]);
  } else if (kind == 5) {
    return exp(-given[1] * first);
  } else if (kind == 6) {
    return p[1] + (first - first[1]) * ((p[2] - p[1]) / (first[n] - first[1]));
  } else if (kind == 7) {
    return logistic_ogive(age, p[1], given[3] * p[2]);
  } else if (kind == 8) {
    return double_normal_ogive(age, p[1], p[2], p[3]);
  } else if (kind == 9) {
    return double_exponential_ogive(age, p[1], p[2], p[3], p[4], given[5], given[6]);
  } else if (kind == 10) {
    return logistic_producing_ogive(age, p[1], p[2], given[3], given[4]);
  } else if (kind == 11) {
    return increasing_ogive(p);
  } else if (kind == 12) {
    return von_bertalanffy(age + given[4], p[1], p[2], p[3]);
  } else if (kind == 13) {
    return schnute(age + given[7], p[1], p[2], p[3], p[4], p[5], p[6]);
  }
  return mean_weight(first, second, p[1], p[2]);
}

/** The schedule of this number. One that is fixed comes from the data, and so has no gradient. */
vector scheduled(int number, data array[] vector fixed, array[] vector schedules) {
  if (number <= size(fixed)) {
    return fixed[number];
  }
  return schedules[number];
}
