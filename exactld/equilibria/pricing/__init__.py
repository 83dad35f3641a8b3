"""The swings that each move would bring. `equilibria/payoffs.py` picks among these ways."""
