"""ICES trawl surveys, from DATRAS exchange files to a length project."""
