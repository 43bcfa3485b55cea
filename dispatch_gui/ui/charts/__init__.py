"""One chart widget, and a function for each thing that is drawn on it."""
