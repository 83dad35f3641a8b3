"""Estimates from sampled coalitions, with their guarantee."""
