// Ogives of height 1, as functions of age.

/** Half at a50, and 0.95 at a50 + ato95. A negative ato95 makes it fall. */
vector logistic_ogive(vector age, real a50, real ato95) {
  return inv_logit((age - a50) * (log(19) / ato95));
}

/** 1 at the peak, and half at peak - left and peak + right. */
vector double_normal_ogive(vector age, real peak, real left, real right) {
  vector[rows(age)] distance = age - peak;
  return exp(-log(2) * square(fmin(distance, 0) / left + fmax(distance, 0) / right));
}

/** Exponential limbs from (x0, y0), through (x1, y1) below it and (x2, y2) above it. */
vector double_exponential_ogive(vector age, real x0, real y0, real y1, real y2, real x1, real x2) {
  vector[rows(age)] distance = age - x0;
  return y0 * exp(fmin(distance, 0) * (log(y1 / y0) / (x1 - x0))
                  + fmax(distance, 0) * (log(y2 / y0) / (x2 - x0)));
}

/**
 * The yearly rates of transition that leave a logistic share transformed at each age: none below
 * the age `first`, and all from the age `last`.
 */
vector logistic_producing_ogive(data vector age, real a50, real ato95, data real first,
                                data real last) {
  vector[rows(age)] left_behind = logistic_ogive(age, a50, -ato95);
  vector[rows(age)] rate;
  for (a in 1 : rows(age)) {
    if (age[a] < first) {
      rate[a] = 0;
    } else if (age[a] >= last) {
      rate[a] = 1;
    } else if (age[a] == first || a == 1) {
      rate[a] = 1 - left_behind[a];
    } else {
      rate[a] = 1 - left_behind[a] / left_behind[a - 1];
    }
  }
  return rate;
}

/** A curve that closes the given share of what is left between it and 1, at each age. */
vector increasing_ogive(vector share) {
  vector[rows(share)] reached = share;
  for (a in 2 : rows(share)) {
    reached[a] = reached[a - 1] + share[a] * (1 - reached[a - 1]);
  }
  return reached;
}
