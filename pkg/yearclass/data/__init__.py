"""What the user has: any table as a checked Polars frame."""
