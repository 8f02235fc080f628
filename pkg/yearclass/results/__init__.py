"""The Fit: draws, tidy tables and provenance."""
