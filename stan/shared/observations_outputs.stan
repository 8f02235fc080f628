  vector[outputs_on * sum(set_size)] expected;
  vector[outputs_on * sum(set_size)] cell_terms;
