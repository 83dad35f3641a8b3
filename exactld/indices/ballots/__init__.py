"""Power in a vote with turnout. Start at `answers.py`."""
