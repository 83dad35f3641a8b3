"""Certificates. Every module here but `writing` is the trusted core."""
