"""Bounds for weights of any size, by inverting the transform of the accrued weight."""
