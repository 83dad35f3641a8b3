"""Checks of Zhang and Grossi, "Power in Liquid Democracy", by solvers and by enumeration.

The theorems for every number of agents are in coq/.
"""

MODULES = ("definitions", "theorem1", "theorem2", "smallest", "hoeffding", "structure")
