"""Speed, each time as a ratio to a peer or a baseline. Run `python -m benchmarks`."""
