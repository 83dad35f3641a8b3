"""A game: its network, a profile's delegations and utilities, and any gainful moves."""

from cmath import exp, phase, pi
from typing import TYPE_CHECKING, Any

from exactld.equilibria.solution import Solution
from exactld.equilibria.verify import Verification, verify
from exactld.model.game import Game
from exactld.model.numbers import decimal_text, short_text
from exactld.report.circle_layout import seats
from exactld.report.figures import BLUE, GREY, ORANGE
from exactld.report.game_words import game_text
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_DRAWN = 60  # agents; a larger network cannot be read
_DOT = 11  # points across
_MOVE: dict[str, Any] = {"color": ORANGE, "linestyle": (0, (3, 2)), "linewidth": 1.5}


def draw(drawn: "Figure", result: Verification | Solution, top: int | None) -> None:
    """Of a solution, the first equilibrium is drawn. Without one, the game alone."""
    game, subtitle = result.game, game_text(result.game)
    verdict = result if isinstance(result, Verification) else None
    if isinstance(result, Solution) and (found := result.equilibria or [result.dead_example])[0]:
        verdict = verify(game, found[0] and found[0].profile)
        subtitle += " The first equilibrium is drawn." * (len(found) > 1)
    axes = drawn.subplots()
    axes.set_title(subtitle, fontsize=9)
    if len(game.names) <= _MOST_DRAWN:
        _network(drawn, axes, game, verdict)
    else:
        drawn.set_size_inches(7.5, 5)
        _overview(axes, game, verdict)
    drawn.legend(loc="outside lower center", ncols=3, fontsize=8)


def _network(drawn: "Figure", axes: "Axes", game: Game, verdict: Verification | None) -> None:
    """The agents stand on a circle, with their labels outside it. Lengths are in inches."""
    count = len(game.names)
    radius = max(1.2, 0.115 * count)
    points = [radius * exp(1j * pi * (0.5 - 2 * seat / count)) for seat in seats(game.neighbors)]
    across, up = radius + 1.5, radius + (0.75 if count <= 12 else 1.5)
    drawn.set_size_inches(2 * across, 2 * up + 0.8)
    axes.set(xlim=(-across, across), ylim=(-up, up), aspect="equal")
    axes.set_axis_off()

    edges = {(u, v) for u, others in enumerate(game.neighbors) for v in others}
    faintness = min(0.9, max(0.12, 40 / (1 + len(edges))))
    for u, v in sorted(edges):
        if u < v or (v, u) not in edges:
            heads = "<->" if (v, u) in edges else "->"
            _arrow(axes, points[u], points[v], heads, color=GREY, linewidth=0.7, alpha=faintness)
    axes.plot([], [], color=GREY, linewidth=0.7, label="may delegate to")
    if verdict is not None:
        _profile(axes, verdict, points)
    _dots(axes, points, verdict)
    for agent, point in enumerate(points):
        _label(axes, point, _facts(game, agent, verdict), is_upright=count <= 12)


def _profile(axes: "Axes", verdict: Verification, points: list[complex]) -> None:
    point = dict(zip(verdict.game.names, points, strict=True))
    if delegators := [agent for agent in verdict.agents if agent.choice != agent.name]:
        axes.plot([], [], color=BLUE, linewidth=2, label="delegates to")
    for agent in delegators:
        _arrow(axes, point[agent.name], point[agent.choice], "-|>", color=BLUE, linewidth=2)
    if moves := [move for move in verdict.deviations if move.to != move.agent]:
        axes.plot([], [], label="would gain by delegating to", **_MOVE)
    for move in moves:
        bend = "arc3,rad=0.2"  # so that it does not hide the edge
        _arrow(axes, point[move.agent], point[move.to], "-|>", connectionstyle=bend, **_MOVE)
    if voters := [point[move.agent] for move in verdict.deviations if move.to == move.agent]:
        ring = {"facecolor": "none", "edgecolor": ORANGE, "linestyle": "--", "linewidth": 1.5}
        _scatter(axes, voters, 1.7 * _DOT, "would gain by voting directly", **ring)


def _dots(axes: "Axes", points: list[complex], verdict: Verification | None) -> None:
    votes = [a.choice == a.name for a in verdict.agents] if verdict is not None else []
    voters = [point for point, does in zip(points, votes, strict=False) if does]
    _scatter(axes, points, _DOT, "", facecolor="white", edgecolor=BLUE, linewidth=1.2)
    if voters:
        _scatter(axes, voters, _DOT, "votes directly", color=BLUE)


def _scatter(axes: "Axes", points: list[complex], size: float, label: str, **style: Any) -> None:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    axes.scatter(xs, ys, s=size**2, label=label, zorder=3, **style)


def _arrow(axes: "Axes", start: complex, end: complex, heads: str, **style: Any) -> None:
    from matplotlib.patches import FancyArrowPatch

    tail, head = (start.real, start.imag), (end.real, end.imag)
    style |= {"shrinkA": 0.7 * _DOT, "shrinkB": 0.7 * _DOT, "mutation_scale": 12}
    axes.add_artist(FancyArrowPatch(tail, head, arrowstyle=heads, **style))


def _facts(game: Game, agent: int, verdict: Verification | None) -> list[str]:
    name = game.names[agent]
    weight = f", weight {short_text(game.weights[agent])}" * (set(game.weights) != {1})
    facts = [shortened(name, 16) + weight, f"accuracy {decimal_text(game.accuracies[agent], 4)}"]
    if verdict is not None:
        facts.append(f"utility {decimal_text(verdict.agents[agent].utility, 4)}")
        gains = (move.new_utility for move in verdict.deviations if move.agent == name)
        facts += [f"after its move {decimal_text(gain, 4)}" for gain in gains]
    return facts


def _label(axes: "Axes", point: complex, facts: list[str], *, is_upright: bool) -> None:
    """Few labels stand upright. Many run outward like spokes, which keeps them apart."""
    way = point / abs(point)
    at, side = point + 0.2 * way, "left" if way.real >= 0 else "right"
    style: dict[str, Any] = {"ha": side, "va": "center", "fontsize": 8}
    if not is_upright:
        degrees = phase(way if way.real >= 0 else -way) * 180 / pi
        style |= {"rotation": degrees, "rotation_mode": "anchor"}
    elif abs(way.real) < 0.3:
        style |= {"ha": "center", "va": "bottom" if way.imag > 0 else "top"}
    elif abs(way.imag) > 0.7:
        at += 0.15j * way.imag
    axes.text(at.real, at.imag, "\n".join(facts), **style)


def _overview(axes: "Axes", game: Game, verdict: Verification | None) -> None:
    """For a large game: each agent's utility, or else its neighbors, against its accuracy."""
    accuracy = dict(zip(game.names, map(float, game.accuracies), strict=True))
    axes.set_xlabel("own accuracy")
    if verdict is None:
        axes.scatter(list(accuracy.values()), list(map(len, game.neighbors)), s=12, label="agent")
        axes.set_ylabel("neighbors")
        return
    for label, votes, colour in (("delegates", False, GREY), ("votes directly", True, BLUE)):
        agents = [agent for agent in verdict.agents if (agent.choice == agent.name) == votes]
        xs, ys = [accuracy[a.name] for a in agents], [float(a.utility) for a in agents]
        axes.scatter(xs, ys, s=12, color=colour, label=label, zorder=3)
    if moves := verdict.deviations:
        now, then = [float(m.utility) for m in moves], [float(m.new_utility) for m in moves]
        places = [accuracy[move.agent] for move in moves]
        axes.vlines(places, now, then, color=ORANGE, linewidth=0.8, label="would gain by moving")
    axes.set_ylabel("utility")
