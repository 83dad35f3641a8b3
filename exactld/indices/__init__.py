"""Power indices: exact, bounded and sampled."""
