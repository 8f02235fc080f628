"""Bayesian fish stock assessment, from tidy tables to the working-group document."""
