"""From a project to a Stan program's data, and from its output to a Fit."""
