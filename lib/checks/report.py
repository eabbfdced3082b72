"""What a check returns: its findings, its verdict, and how both are shown."""

import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Finding:
    """The outcome of one test.

    Attributes
    ----------
    aspect : str
        What the test is about, such as ``"tails"`` or ``"order"``.
    test : str
        The test's name.
    pvalue : float
        Its p-value, or an upper bound on it. An impossible value gives 0.
    share : float
        The part of the report's level that the test may spend. Shares sum to at most 1, which
        is why the whole report keeps its level.
    problem : str
        What is off and the likely cause, to be said if the test fails.
    """

    aspect: str
    test: str
    pvalue: float
    share: float
    problem: str

    @property
    def adjusted(self) -> float:
        """The smallest level of the whole report at which this test fails."""
        if not self.pvalue > 0:  # NaN lands here too: a test that broke down must not pass.
            return 0.0
        return 1.0 if self.pvalue >= self.share else self.pvalue / self.share


@dataclass(frozen=True, repr=False)
class Report:
    """The verdict on a sample. It is true if the sample passed.

    Attributes
    ----------
    n : int
        The number of draws.
    alpha : float
        The most that the chance of failing a right sampler can be.
    findings : tuple of Finding
        Every test that was run.

    Examples
    --------
    >>> from variates import checks
    >>> x = np.random.default_rng(1).normal(size=1000)
    >>> report = checks.check_sample(np.sort(x), stats.norm())
    >>> report.passed, [finding.aspect for finding in report.failures]
    (False, ['order'])
    """

    n: int
    alpha: float
    findings: tuple[Finding, ...]

    def __post_init__(self) -> None:
        if not (isinstance(self.alpha, numbers.Real) and 0 < self.alpha < 1):
            raise ValueError(f"alpha must be strictly between 0 and 1; got {self.alpha!r}")

    @property
    def pvalue(self) -> float:
        """The p-value of the whole report, corrected for the number of tests."""
        return min(finding.adjusted for finding in self.findings)

    @property
    def passed(self) -> bool:
        """Whether every test passed."""
        return bool(self.pvalue > self.alpha)

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The most telling finding of each aspect that failed."""
        failed: dict[str, list[Finding]] = {}
        for finding in self.findings:
            if finding.adjusted <= self.alpha:
                failed.setdefault(finding.aspect, []).append(finding)
        return tuple(map(_most_telling, failed.values()))

    def at(self, alpha: float) -> "Report":
        """Return the same findings, judged at another level."""
        return replace(self, alpha=alpha)

    def details(self) -> "Details":
        """Return a table of every test, with its p-value and the level it was held to."""
        return Details(
            tuple(
                (
                    finding.aspect,
                    finding.test,
                    "< 1e-12" if finding.pvalue < 1e-12 else f"{finding.pvalue:.2g}",
                    f"{finding.share * self.alpha:.2g}",
                    "failed" if finding.adjusted <= self.alpha else "passed",
                )
                for finding in self.findings
            )
        )

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        verdict, summary = self._headline()
        bullets = [f"- {f.aspect.capitalize()}: {f.problem}" for f in self.failures]
        return "\n".join([f"{verdict} {summary}", *bullets])

    def _repr_markdown_(self) -> str:
        verdict, summary = self._headline()
        headline = f"**{verdict}** {_escape(summary)}"
        bullets = [
            f"- **{_escape(f.aspect.capitalize())}:** {_escape(f.problem)}" for f in self.failures
        ]
        return "\n".join([headline, "", *bullets]) if bullets else headline

    def _headline(self) -> tuple[str, str]:
        scope = f"{self.n:,} draw{'' if self.n == 1 else 's'} at level {self.alpha:g}"
        failed = [finding.aspect for finding in self.failures]
        clean = [a for a in dict.fromkeys(f.aspect for f in self.findings) if a not in failed]
        summary = f"{scope}; no fault found in {_listed(clean)}." if clean else f"{scope}."
        return ("Failed:" if failed else "Passed:"), summary


@dataclass(frozen=True, repr=False)
class Details:
    """A report's tests as a table, for a terminal or a notebook."""

    rows: tuple[tuple[str, ...], ...]
    header = ("Aspect", "Test", "p-value", "Fails below", "Result")

    def __repr__(self) -> str:
        rows = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_markdown_(self) -> str:
        body = [[_escape(cell) for cell in row] for row in self.rows]
        rows = [list(self.header), ["---"] * len(self.header), *body]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def scaled(findings: Iterable[Finding], total: float) -> list[Finding]:
    """Rescale the shares of ``findings`` so that they sum to ``total``."""
    findings = list(findings)
    whole = sum(finding.share for finding in findings) or 1.0
    return [replace(finding, share=finding.share * total / whole) for finding in findings]


def merged(findings: Iterable[Finding], aspect: str, test: str, about: str = "") -> Finding:
    """Fold many findings into one, of share 1, that fails exactly when one of them would."""
    parts = scaled(findings, 1)
    pvalue = min(finding.adjusted for finding in parts)
    problem = _most_telling(parts).problem
    if about:
        problem = f"For {about}, {problem[0].lower()}{problem[1:]}"
    return Finding(aspect, test, pvalue, 1, problem)


def _most_telling(findings: list[Finding]) -> Finding:
    """The first that is overwhelming, as the plainest are listed first, or else the strongest."""
    return min(findings, key=lambda finding: max(finding.adjusted, 1e-15))


def _listed(words: list[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} or {words[-1]}"


def _escape(text: str) -> str:
    return re.sub(r"([\\`*_{}\[\]<>|$&#~])", r"\\\1", " ".join(text.split()))
