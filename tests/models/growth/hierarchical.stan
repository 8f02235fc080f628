// The individual-Linf model with an explicit parameter for every fish.
data {
  int jacobian_on;
  int outputs_on;
  int n_free;
  vector[n_free - 4] age;
  vector[n_free - 4] log_length;
  real observation_sd;
}
parameters {
  vector[n_free] x;
}
transformed parameters {
  real log_linf = x[1];
  real k = exp(x[2]);
  real t0 = min(age) - exp(x[3]);
  real sigma = exp(x[4]);
  // Each fish's parameter is its true log length, which is its log Linf shifted.
  vector[n_free - 4] own_log_linf = x[5 : n_free] - log(1 - exp(-k * (age - t0)));
}
model {
  // Linf, k and t0 are uniform.
  target += x[1] + x[2] + x[3];
  target += inv_gamma_lpdf(square(sigma) | 0.001, 0.001) + 2 * x[4];
  target += normal_lpdf(own_log_linf | log_linf, sigma);
  target += normal_lpdf(log_length | x[5 : n_free], observation_sd);
}
