"""The speed benchmark covers every sampler and reports faithfully. Nothing here is timed."""

import importlib
import pkgutil
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import measure, speed
from benchmarks.jobs import Row, Side, all_rows
from benchmarks.speed_tables import tables
from variates import methods

ROWS = all_rows()
RESULT = measure.Result(
    ROWS[0], (1.1, 1.2, 1.3), (0.005, 0.006), (0, 0), (2e-5, 1e-6), (8e6, 8e6), 10**6, 10.2, 9.7
)


def test_every_sampler_has_a_row():
    public = set()
    for module in pkgutil.iter_modules(methods.__path__):
        imported = importlib.import_module(f"{methods.__name__}.{module.name}")
        public.update(getattr(imported, "__all__", ()))
    assert {row.ours.name for row in ROWS} == public


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.job)
def test_both_sides_of_a_row_do_the_same_job(row):
    rng, n = np.random.default_rng(1), min(row.draws, 2000)
    ours, peer = row.ours.start(rng)(n), row.peer.start(rng)(n)
    if row.ours.name == "rejection_trace":
        ours = ours.draws
    elif row.ours.name == "geometric":
        peer = peer - 1  # NumPy counts the success too
    elif row.ours.name == "covariance_factor":
        ours, peer = np.linalg.svdvals(ours), np.linalg.svdvals(peer)
    assert ours.shape == peer.shape and len(ours) == n
    # Six standard errors: about 2e-9 for each of fewer than 1,000 comparisons.
    for a, b in (ours, peer), (np.abs(ours - peer.mean(0)), np.abs(peer - peer.mean(0))):
        error = np.sqrt((a.var(0) + b.var(0)) / n)
        assert (np.abs(a.mean(0) - b.mean(0)) <= 6 * error + 1e-9).all()


def test_ratios_and_growth_come_from_the_clock(monkeypatch):
    now = [0.0]

    def side(cost):
        def draw(n):
            now[0] += cost * n
            return np.ones(n)

        def start(rng):
            now[0] += 1
            return draw

        return Side("fake", start)

    monkeypatch.setattr(measure, "CLOCK", lambda: now[0])
    result = measure.measure(Row("job", side(0.002), side(0.001), 10**4, target=0.9))
    assert result.ratio == pytest.approx((0.5, 0.5, 0.5))
    assert result.small_call == pytest.approx((0.02, 0.01))
    assert result.set_up == pytest.approx((1, 1))
    assert result.time_growth == pytest.approx(10)
    assert result.memory_growth == pytest.approx(10, rel=0.05)
    assert result.missed and any("draw" in name for name, _ in result.profile)


def test_a_missed_target_is_marked_and_profiled():
    met = tables([RESULT])
    assert "**1.20** (1.10\xa0to\xa01.30) | 1, met" in met["speed-targets"]
    assert "No target was missed" in met["speed-profiles"]
    missed = tables([replace(RESULT, ratio=(0.7, 0.8, 1.1), profile=[("source.uniforms", 0.6)])])
    assert "**missed**" in missed["speed-targets"]
    assert "| `source.uniforms` | 60% |" in missed["speed-profiles"]


def test_only_a_full_run_is_published(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(speed, "measure", lambda row: replace(RESULT, row=row))
    monkeypatch.setattr(speed, "RESULTS", tmp_path)
    speed.main(["SPHERE"])
    printed = capsys.readouterr().out
    assert "uniform_direction" in printed and "gamma" not in printed
    speed.main(["--targets"])
    with pytest.raises(SystemExit):
        speed.main(["spear"])
    assert "sphere" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    speed.main([])
    assert {path.stem for path in tmp_path.iterdir()} == set(tables([RESULT]))
