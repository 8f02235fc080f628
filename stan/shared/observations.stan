    // Adds each data set's likelihood to the objective. `predicted` has a value for every cell:
    // an index before its q, and a composition before it is scaled to proportions.
    {
      int at = 1;
      for (d in 1 : n_sets) {
        int n = set_size[d];
        vector[n] observed = segment(cell_observed, at, n);
        vector[n] fitted = segment(predicted, at, n);
        vector[n] terms;
        real dispersion = set_dispersion_varies[d] ? theta[set_dispersion[d]]
                                                   : given_theta[set_dispersion[d]];
        if (set_q[d] > 0) {
          fitted *= theta[set_q[d]];
        } else if (set_width[d] > 0) {
          fitted = proportions(fitted, set_width[d]);
        }
        if (outputs_on) {
          expected[at : at + n - 1] = fitted;
        }
        if (set_floor[d] > 0) {
          fitted = floored(fitted, set_floor[d]);
        }
        if (set_likelihood[d] <= 2) {
          terms = lognormal_terms(observed, fitted,
                                  lognormal_sd(segment(cell_cv, at, n), dispersion, set_weight[d]),
                                  set_likelihood[d] == 2 ? robustness : 0);
        } else if (set_likelihood[d] == 3) {
          terms = multinomial_terms(segment(cell_n, at, n) .* observed, fitted);
        } else {
          terms = dirichlet_multinomial_terms(segment(cell_n, at, n) .* observed, fitted,
                                              dispersion * segment(cell_beta_scale, at, n),
                                              segment(cell_n, at, n), segment(cell_share, at, n));
        }
        objective += dot_product(terms, segment(cell_used, at, n));
        if (outputs_on) {
          cell_terms[at : at + n - 1] = terms;
        }
        at += n;
      }
    }
