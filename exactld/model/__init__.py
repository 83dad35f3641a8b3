"""Elections, games and exact numbers. Nothing here reads a file or prints."""
