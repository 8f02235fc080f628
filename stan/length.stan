// The length-structured model (Malagoli's SLAM). Data alone set its classes and data sets, from
// one survey to surveys, landings and discards. docs/length-model.md has the equations.
functions {
  #include functions/transforms.stan
  #include functions/priors.stan
  #include functions/likelihoods.stan
  #include functions/ogives.stan
  #include functions/lengths.stan
}
data {
  #include shared/parameters_data.stan
  #include shared/observations_data.stan
  #include length/data.stan
}
transformed data {
  #include length/fixed.stan
}
parameters {
  vector[n_free] x;
}
transformed parameters {
  #include shared/parameters_outputs.stan
  #include shared/observations_outputs.stan
  #include length/outputs.stan
  {
    #include shared/parameters.stan
    #include length/curves.stan
    #include length/years.stan
    #include length/predictions.stan
    #include shared/observations.stan
  }
}
model {
  target += jacobian_on ? log_jacobian - objective : -objective;
}
