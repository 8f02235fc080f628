"""A Casal2 configuration as a project."""
