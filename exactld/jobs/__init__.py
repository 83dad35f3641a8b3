"""The jobs that both compute and write files."""
