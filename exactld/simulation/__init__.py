"""The paper's dynamics, and its experiments on random networks."""
