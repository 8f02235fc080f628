"""Run a Stan program: evaluate it, find its mode, sample it."""
