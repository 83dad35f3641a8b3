"""The delegation game: verifying, finding and ruling out pure Nash equilibria."""
