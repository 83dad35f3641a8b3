"""What a batch of shapes asks of the agents who sit in it, whatever their network."""

import numpy as np

from exactld.equilibria.engines.bulk.batches import parents_and_roots, twins
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.equilibria.engines.bulk.weighting import Shapes


class Places:
    """Tables have the shape as their first index, and then one or two places."""

    def __init__(self, shapes: Shapes, quota: int, temptation: Temptation) -> None:
        depths, swings = shapes.depths, Swings(shapes, quota)
        places = np.arange(len(depths))
        self.temptation, self.weights, self.sizes = temptation, shapes.weights.T, swings.sizes.T
        self.parents, self.roots = (links.T.copy() for links in parents_and_roots(depths))
        self.twins = twins(depths, swings.sizes, shapes.weights).T.copy()
        self.are_roots = self.roots == places
        self.delegators = (self.parents[:, :, None] == places).sum(axis=1) - self.are_roots
        then = swings.of_every_move().transpose(2, 0, 1)
        now = np.take_along_axis(then, self.parents[:, :, None], axis=2)
        by_mover = [temptation.of(now[:, mover], then[:, mover]) for mover in places]
        self.outward = np.stack(by_mover, axis=1)  # [mover, target]
        self.inward = self.outward.transpose(0, 2, 1).copy()
        self.to_vote = self.outward[:, places, places]
        # The places in its own tree that would draw a mover, whoever the guru is.
        are_kin = (self.roots[:, :, None] == self.roots[:, None]) & (places[:, None] != places)
        self.better_kin = (are_kin & (temptation.rivals[0, self.outward] & 1 > 0)).sum(axis=2)
