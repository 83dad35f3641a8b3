"""The interactive page: its server, what it is told, and its own modules in `static/`."""
