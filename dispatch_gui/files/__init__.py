"""Reading and writing cases, schedules and reports."""
