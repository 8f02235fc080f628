// The age-structured model. Data alone set its ages, categories, steps, fisheries and data sets.
// docs/age-model.md has the equations.
functions {
  #include functions/transforms.stan
  #include functions/priors.stan
  #include functions/likelihoods.stan
  #include functions/ogives.stan
  #include functions/growth.stan
  #include functions/curves.stan
  #include functions/recruitment.stan
  #include functions/fishing.stan
  #include functions/cycle.stan
}
data {
  #include shared/parameters_data.stan
  #include shared/observations_data.stan
  #include age/data.stan
}
transformed data {
  #include age/fixed.stan
}
parameters {
  vector[n_free] x;
}
transformed parameters {
  #include shared/parameters_outputs.stan
  #include shared/observations_outputs.stan
  #include age/outputs.stan
  {
    #include shared/parameters.stan
    #include age/curves.stan
    #include age/start.stan
    #include age/years.stan
    #include age/predictions.stan
    #include shared/observations.stan
  }
}
model {
  target += jacobian_on ? log_jacobian - objective : -objective;
}
