"""Altair charts of the result tables, all in one theme."""
