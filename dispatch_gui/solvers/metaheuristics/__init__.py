"""The published methods. Each file holds one, and leaves stopping, repair and progress to `search`."""
