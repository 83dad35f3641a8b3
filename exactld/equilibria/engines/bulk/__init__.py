"""The search by shapes on NumPy arrays, thousands of shapes at a time. It starts at `search.py`."""
