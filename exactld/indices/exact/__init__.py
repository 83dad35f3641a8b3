"""Exact counts of swings, one method a file."""
