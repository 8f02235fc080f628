// Von Bertalanffy growth from aged fish: length at age, or age given length.
// docs/growth.md has the equations.
functions {
  #include functions/transforms.stan
  #include functions/priors.stan
  #include functions/growth.stan
  #include functions/samples.stan
}
data {
  #include shared/parameters_data.stan
  #include growth/data.stan
}
parameters {
  vector[n_free] x;
}
transformed parameters {
  #include shared/parameters_outputs.stan
  vector[outputs_on * n_blocks] running_terms;  // the sum of the terms up to each block's end
  vector[outputs_on * n_sexes] hyperprior_terms;
  vector[outputs_on * n_sexes * n_classes * n_ages] length_given_age;
  vector[outputs_on * n_sexes * n_ages * n_years] age_shares;
  {
    #include shared/parameters.stan
    vector[n_terms] data_terms;
    if (n_classes == 0) {
      #include growth/length_at_age.stan
    } else {
      #include growth/age_at_length.stan
    }
    if (likelihood_on) {
      objective += sum(data_terms);
    }
    if (outputs_on) {
      vector[n_terms] running = cumulative_sum(data_terms[term_order]);
      running_terms = running[block_end];
    }
    for (s in 1 : n_sexes) {
      if (hyperprior[s] > 0) {
        real term = inverse_gamma_factor(theta[curve_slot[s, 4]], hyperprior[s], hyperprior[s]);
        objective += term;
        if (outputs_on) {
          hyperprior_terms[s] = term;
        }
      }
    }
  }
}
model {
  target += jacobian_on ? log_jacobian - objective : -objective;
}
