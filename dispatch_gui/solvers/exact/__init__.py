"""The default method: a search for schedules beside a proof of how good they are."""
