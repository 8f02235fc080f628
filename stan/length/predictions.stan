    // The catch, and a value for every cell of every data set.
    vector[sum(set_size)] predicted;
    {
      matrix[n_classes, n_years] caught;
      matrix[n_classes, n_years] landed;
      array[n_views] matrix[n_classes, n_years] views;
      int cell_at = 1;
      int sample_at = 1;
      int pool_at = 1;
      if (outputs_on || max(view_kind) > 1) {
        caught = fishing ./ total .* (1 - survival) .* numbers;
        landed = caught .* ogives[ : , retention_ogive];
      }
      if (outputs_on) {
        catch_weight = caught' * weight;
        landings_weight = landed' * weight;
        discards_weight = (caught - landed)' * weight;
      }
      for (v in 1 : n_views) {
        if (view_kind[v] == 2) {
          views[v] = caught;
        } else if (view_kind[v] == 3) {
          views[v] = landed;
        } else if (view_kind[v] == 4) {
          views[v] = caught - landed;
        } else if (view_time[v] == 0) {
          views[v] = numbers .* ogives[ : , view_ogive[v]];
        } else {
          views[v] = (growth[view_time[v]] * (numbers .* exp(-growth_time[view_time[v]] * total)))
                     .* ogives[ : , view_ogive[v]];
        }
      }
      for (d in 1 : n_sets) {
        int n = set_samples[d];
        int width = set_width[d];
        array[n] int years = sample_year[sample_at : sample_at + n - 1];
        matrix[n_classes, n_years] seen = views[set_view[d]];
        vector[set_size[d]] values;
        if (width == n_classes) {
          values = to_vector(seen[ : , years]);
        } else if (width > 0) {
          values = to_vector(pooling[ : , pool_at : pool_at + width - 1]' * seen[ : , years]);
        } else if (set_weighed[d]) {
          values = to_vector(weight' * seen)[years];
        } else {
          values = to_vector(rep_row_vector(1, n_classes) * seen)[years];
        }
        predicted[cell_at : cell_at + set_size[d] - 1] = values;
        cell_at += set_size[d];
        sample_at += n;
        pool_at += width;
      }
    }
