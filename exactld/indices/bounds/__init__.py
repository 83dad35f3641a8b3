"""Proven bounds on indices, one method a file or folder."""
