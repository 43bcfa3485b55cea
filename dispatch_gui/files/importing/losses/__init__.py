"""Loss coefficients that carry the units' names: a column, a from-to list or a labelled matrix."""
