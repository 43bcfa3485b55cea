"""Compiled building blocks that every method shares."""
