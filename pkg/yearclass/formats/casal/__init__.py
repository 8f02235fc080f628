"""CASAL's input files as a project. The Casal2 import builds on the parts that both share."""
