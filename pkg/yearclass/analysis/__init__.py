"""Diagnostics, and the batches of runs behind them."""
