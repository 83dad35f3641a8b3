"""The search behind `optimize`: good changes of delegation, and the proof that none is better."""
