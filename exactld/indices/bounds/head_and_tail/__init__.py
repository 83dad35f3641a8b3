"""Bounds for whales and dust: the heaviest by their undecided sums, and the rest on a grid."""
