"""The length model, for stocks with no ages."""
