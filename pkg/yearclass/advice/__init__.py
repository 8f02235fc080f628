"""Projections, yields and stock status."""
