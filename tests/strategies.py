"""Random elections and games, rich in ties, zeros, cycles and quotas that are just met."""

from fractions import Fraction

from hypothesis import strategies as st

from exactld import Election, Game

SMALL = st.sampled_from([0, 1, 1, 1, 2, 3, 7, Fraction(1, 2), Fraction(5, 3)])
TOKENS = st.integers(0, 10**24) | st.sampled_from([10**23, 10**23 + 1, 1])
CHANCES = st.sampled_from([0, 1, "1/2", "1/3", "0.6", "0.6", "0.9", "0.05", "123457/1000003"])


@st.composite
def weights_and_quota(draw, count, weight):
    weights = draw(st.lists(weight, min_size=count, max_size=count))
    if not any(weights):
        weights[0] = 1
    met = sum(w for w in weights if draw(st.booleans())) + draw(st.sampled_from([0, 0, 1, -1]))
    return dict(enumerate(weights)), met if 0 < met <= sum(weights) else None


@st.composite
def elections(draw, most=7, weight=SMALL):
    count = draw(st.integers(1, most))
    weights, quota = draw(
        weights_and_quota(count, draw(st.sampled_from([weight, weight, st.just(1)])))
    )
    tangled = draw(st.integers(0, 3)) == 0
    delegations = {
        agent: draw(
            st.integers(-1, count - 1) if tangled else st.integers(max(agent - 3, 0), agent)
        )
        for agent in range(count)
    }
    return Election.from_delegations(
        {agent: None if to < 0 else to for agent, to in delegations.items()},
        weights=weights,
        abstainers=[agent for agent, to in delegations.items() if to < 0],
        quota=quota,
    )


@st.composite
def ruled_elections(draw, support=True, min_members=True, **options):
    """Elections with support, for all or for each, and with min_members."""
    election = draw(elections(**options))
    each = st.fixed_dictionaries(dict.fromkeys(election.names, CHANCES))
    return election.with_rules(
        support=draw(CHANCES | each | each) if support else None,
        min_members=draw(st.integers(0, len(election.names))) if min_members else None,
    )


@st.composite
def games(draw, most=5, least=1, weight=SMALL, alphas=(0, "1/4", "1/2", "2/3", 1, 1)):
    agents = range(draw(st.integers(least, most)))
    weight = draw(st.sampled_from([weight, st.just(1)]))
    weights, quota = draw(weights_and_quota(len(agents), weight))
    accuracy = st.sampled_from(["0.3", "0.5", "0.51", "0.6", "0.6", "0.75", "0.9", "1"])
    density = draw(st.integers(1, 4))
    return Game.from_accuracies(
        {agent: draw(accuracy) for agent in agents},
        neighbors={a: [b for b in agents if draw(st.integers(0, 3)) < density] for a in agents},
        alpha=draw(st.sampled_from(alphas)),
        weights=weights,
        quota=quota,
    )


@st.composite
def games_with_profiles(draw, **options):
    game = draw(games(**options))
    agents = range(len(game.names))
    return game, tuple(draw(st.sampled_from(game.options(agent))) for agent in agents)
