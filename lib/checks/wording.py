"""Numbers for messages: few digits, and none that depend on the machine's last bits."""

import math


def number(value: float, unit: float) -> str:
    """Write ``value`` finely enough to show a difference of ``unit`` to two digits."""
    if not (abs(value) < 1e307 and 0 < unit < math.inf):
        return f"{value:.3g}"
    rounded = round(float(value), 1 - math.floor(math.log10(unit) + 1e-6)) + 0.0
    return f"{rounded:,.15g}" if 1e-4 <= abs(rounded) < 1e15 else f"{rounded:.12g}"


def apart(a: float, b: float) -> tuple[str, str]:
    """Write two numbers with just the digits that tell them apart."""
    gap = abs(float(a) - float(b))
    # Numbers far apart still get three digits each, unless one is as good as 0.
    first, second = (min(gap, abs(x) / 10) if abs(x) > gap / 97 else gap for x in (a, b))
    return number(a, first), number(b, second)


def draws(count: int) -> str:
    """Write "1 draw is" or "2 draws are"."""
    return {0: "No draws are", 1: "1 draw is"}.get(count, f"{count:,} draws are")


def expected(count: float) -> str:
    """Write an expected count."""
    return f"{count + 1e-4:,.0f}" if count >= 10 else f"{max(count, 0) * (1 + 1e-6):.2g}"
