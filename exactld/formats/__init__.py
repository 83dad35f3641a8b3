"""Files and other outside forms of elections and games."""
