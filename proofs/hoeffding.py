"""The experiments' guarantee: 15,000 samples give DB to within 0.011, with probability 95%."""

import sympy
import z3
from sympy import Rational

from proofs.claim import DECIDED, REFUTED, claim
from proofs.solvers import BOTH, valid

SAMPLES, WIDTH, RISK = 15_000, Rational(11, 1000), Rational(1, 20)


def hoeffding_suffices(samples: int, width: Rational) -> bool:
    """Is 2 exp(-2 N width^2) at most the risk? Decided in rationals, by the series of exp."""
    x = 2 * samples * width**2
    partial = sum(x**k / sympy.factorial(k) for k in range(60))
    rest = 2 * x**60 / sympy.factorial(60)  # later terms at least halve, as x < 30
    if x >= 30 or partial < 2 / RISK <= partial + rest:
        raise AssertionError("too close to call")
    return bool(partial >= 2 / RISK)


@claim(
    "Hoeffding's bound gives 0.011 at 15,000 samples",
    REFUTED,
    "by rounding only: it gives 0.011089, and 0.011 takes 15,244",
    "rational arithmetic",
)
def the_figure(_: int, twin: bool) -> bool:
    cases = [(SAMPLES, Rational(11_088, 10**6)), (SAMPLES, Rational(11_089, 10**6))]
    cases += [(15_243 + twin, WIDTH), (15_244, WIDTH)]
    return [hoeffding_suffices(*case) for case in cases] == [False, True, False, True]


@claim(
    "The stated interval has 95% all the same",
    DECIDED,
    "any DB, one agent at a time",
    f"Markov's inequality on the sixth moment: sympy, {BOTH}",
)
def the_interval(_: int, twin: bool) -> bool:
    """The moment is a cubic in the variance v = p (1 - p), which lies in [0, 1/4]."""
    samples = 7_000 if twin else SAMPLES
    p, t, v = sympy.symbols("p t v")
    moment = ((1 - p) * sympy.exp(-p * t) + p * sympy.exp((1 - p) * t)) ** samples
    cubic = sympy.rem(sympy.expand(moment.diff(t, 6).subs(t, 0)), p - p**2 - v, p)
    variance, value = z3.Real("v"), z3.RealVal(0)
    for coefficient in sympy.Poly(cubic, v).all_coeffs():
        value = value * variance + z3.RealVal(str(coefficient))
    bound = z3.RealVal(str(RISK * (samples * WIDTH) ** 6))
    return valid([value <= bound], [variance >= 0, 4 * variance <= 1])
