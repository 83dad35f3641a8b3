"""The ways to search for equilibria. `equilibria/solve.py` picks among them."""
