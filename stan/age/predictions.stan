    // What each observed cell would be, from the sightings.
    vector[sum(set_size)] predicted;
    if (n_sets > 0) {
      vector[sum(total_size) + n_block_cells] values;
      int at = 0;
      int part = 0;
      int column = 0;
      for (t in 1 : n_totals) {
        values[at + 1 : at + total_size[t]]
            = (schedule[total_schedule[t]]' * seen[ : , total_sighting[at + 1 : at + total_size[t]]])';
        at += total_size[t];
      }
      for (b in 1 : n_blocks) {
        int n = block_columns[b];
        int keyed = 0;
        matrix[block_rows[b], n] classes;
        matrix[n_ages, n] pooled;
        for (i in 1 : block_parts[b]) {
          int p = part + i;
          int k = part_key[p];
          matrix[n_ages, n] selected = rep_matrix(curve[part_curve[p]], n)
              .* seen[(part_category[p] - 1) * n_ages + 1 : part_category[p] * n_ages,
                      part_sighting[column + 1 : column + n]];
          if (part_take[column + 1] > 0) {
            selected .*= rep_matrix(take_rate[part_take[column + 1 : column + n]]', n_ages);
          }
          column += n;
          // Neighbouring parts with one key are summed before it is applied.
          if (i == 1 || part_key[max(p - 1, 1)] != k) {
            pooled = selected;
          } else {
            pooled += selected;
          }
          if (i == block_parts[b] || part_key[min(p + 1, part + block_parts[b])] != k) {
            matrix[block_rows[b], n_ages] key;
            if (key_is_fixed[k]) {
              key = fixed_keys[key_first_row[k] : key_first_row[k] + key_rows[k] - 1];
            } else {
              key = keys[key_first_row[k] : key_first_row[k] + key_rows[k] - 1];
            }
            if (keyed) {
              classes += key * pooled;
            } else {
              classes = key * pooled;
            }
            keyed = 1;
          }
        }
        part += block_parts[b];
        values[at + 1 : at + block_rows[b] * n] = to_vector(classes);
        at += block_rows[b] * n;
      }
      predicted = values[cell_source];
      if (max(cell_denominator) > 1) {
        predicted = predicted ./ append_row(1, values)[cell_denominator];
      }
    }
