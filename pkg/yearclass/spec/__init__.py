"""What the user says: `assessment.toml` as validated types, and its scenarios."""
