// Densities whose modes, curvatures and moments have closed forms. `shape` picks one.
data {
  int jacobian_on;
  int outputs_on;
  int n_free;
  int shape;
  vector[n_free] location;
  matrix[n_free, n_free] precision;
}
parameters {
  vector[n_free] x;
}
transformed parameters {
  vector[outputs_on * n_free] positive;
  if (outputs_on && n_free > 0) {
    positive = exp(x);
  }
}
model {
  if (n_free == 0) {
    target += -2.5;
  } else if (shape == 1) {
    // Normal.
    target += -0.5 * dot_product(x - location, precision * (x - location));
  } else if (shape == 2) {
    // exp(x) is gamma, with shape `location` and rate 1.
    target += dot_product(location - 1, x) - sum(exp(x));
    if (jacobian_on) {
      target += sum(x);
    }
  } else if (shape == 3) {
    // inv_logit(x) is a normal cut to (0, 1), whose mean may lie outside.
    target += -50 * dot_self(inv_logit(x) - location);
    if (jacobian_on) {
      target += sum(log_inv_logit(x) + log1m_inv_logit(x));
    }
  } else if (shape == 4) {
    // Flat between -1 and 1, with normal shoulders: no curvature at the mode.
    for (i in 1:n_free) {
      target += -0.5 * square(fmax(abs(x[i]) - 1, 0));
    }
  } else if (shape == 5) {
    // Deep wells at -20 and 20, and a slight hill between them.
    for (i in 1:n_free) {
      target += log_sum_exp(-0.5 * square(abs(x[i]) - 20), -100 - 0.5 * square(x[i] / 10));
    }
  } else if (shape == 6) {
    // A standard normal that is rejected where an element is below `location`.
    target += -0.5 * dot_self(x) + 0 * normal_lpdf(0 | 0, x - location);
  } else {
    // Neal's funnel, with a log scale of standard deviation 1.5.
    target += normal_lpdf(x[1] | 0, 1.5) + normal_lpdf(x[2:n_free] | 0, exp(x[1]));
  }
}
generated quantities {
  real total = 7;
  matrix[2 * outputs_on, 3] grid;
  vector[0] nothing;
  if (outputs_on) {
    if (n_free > 0) {
      total = sum(x);
    }
    if (total > 1000) {
      reject("too large");
    }
    grid = [[11, 12, 13], [21, 22, 23]] + total;
  }
}
