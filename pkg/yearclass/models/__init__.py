"""Settings and tables to a Stan program's data, and its output to results."""
