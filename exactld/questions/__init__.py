"""What would change the indices, and whether the vote comes out right."""
