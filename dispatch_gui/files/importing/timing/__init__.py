"""Time as data: from a table's stamps to a timeline, to even periods, and to the periods of a case."""
