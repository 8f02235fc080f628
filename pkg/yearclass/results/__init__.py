"""The Fit: draws, tidy tables and provenance, and how it is saved and opened."""
