"""How well a fit agrees with its data: residuals, runs tests and predictive checks."""
