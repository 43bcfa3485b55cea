"""Cost curves given as points, blocks or steps, in columns side by side or with a row for each."""
