"""The case, its fields and checks, and the one evaluator of schedules."""
