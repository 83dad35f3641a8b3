"""Looking for a game without an equilibrium."""
