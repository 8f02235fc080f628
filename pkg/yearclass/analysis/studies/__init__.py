"""The diagnostics that need further fits."""
