"""The verbs that Python, R and the command line share."""
