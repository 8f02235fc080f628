"""The document of a growth project."""
