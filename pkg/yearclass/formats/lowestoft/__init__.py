"""An ICES stock, from its Lowestoft (VPA suite) files to an age project."""
