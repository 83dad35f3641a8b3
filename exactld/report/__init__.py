"""Results as people and programs read them: tables, JSON, CSV, plots and HTML."""
