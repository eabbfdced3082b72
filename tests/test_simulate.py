import itertools
import os
import pickle
import subprocess
import sys

import joblib
import numpy as np
import pytest
from exact import assert_counts, assert_follows
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from variates import simulate
from variates.simulate import RepetitionError, replicate
from variates.streams import MINSTD, RANDU, RStream


def fragile_experiment():
    """A closure, which travels to workers by value, with an error that cannot be unpickled."""

    class Awkward(Exception):
        def __init__(self, u, reason):
            super().__init__(f"{reason} {u!r}")

    def experiment(rng):
        if (u := rng.random()) < 0.02:
            raise Awkward(u, "too small:")
        return u

    return experiment


def failure_of(*arguments, **options):
    with pytest.raises(RepetitionError) as caught:
        replicate(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("stream", [int, np.random.default_rng, RANDU, RStream])
def test_results_do_not_depend_on_the_number_of_jobs(stream):
    one, two = (replicate(lambda rng: rng.random(3), 300, stream(5), jobs) for jobs in (1, 2))
    np.testing.assert_array_equal(one, two)
    assert one.shape == (300, 3) and np.unique(one).size == 900


def test_streams_are_uniform_and_neighbours_are_independent():
    u = replicate(lambda rng: rng.random(), 20_000, rng=1)
    assert_follows(u, stats.uniform())
    first, second = (5 * u).astype(int).reshape(-1, 2).T
    assert_counts(np.bincount(5 * first + second), np.full(25, 1 / 25))


@given(st.integers(0, 2**70), st.integers(0, 60), st.integers(1, 60))
def test_a_longer_study_begins_with_a_shorter_one(seed, n, more):
    short, long = (replicate(lambda rng: rng.random(), k, seed) for k in (n, n + more))
    np.testing.assert_array_equal(short, long[:n])


@pytest.mark.parametrize("stream", [np.random.default_rng, MINSTD, RStream])
def test_a_stream_moves_on_and_seeds_differ(stream):
    parent = stream(1)
    studies = [replicate(lambda rng: rng.random(), 50, rng) for rng in (parent, parent, stream(2))]
    assert np.unique(studies).size == 150


def test_a_function_defined_interactively_runs_in_other_processes():
    code = (
        "import os\nfrom variates.simulate import replicate\nhome = os.getpid()\n"
        "def away(rng): return os.getpid() != home\n"
        "print(replicate(away, 8, n_jobs=2).all())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True"


def test_types_are_kept_or_widened_and_buffers_are_copied():
    assert replicate(lambda rng: rng.random() < 0.5, 5).dtype == bool
    values = iter([1] * 50 + [0.5])
    assert replicate(lambda rng: next(values), 51)[-1] == 0.5
    buffer = np.empty(2)
    assert np.unique(replicate(lambda rng: rng.random(out=buffer), 200, 1)).size == 400


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.filterwarnings("error::UserWarning")
def test_the_first_failure_is_reported_with_a_line_that_repeats_it(n_jobs):
    experiment = fragile_experiment()
    error = failure_of(experiment, 5000, 3, n_jobs)
    u = replicate(lambda rng: rng.random(), 1000, 3)
    assert error.repetition == np.argmax(u < 0.02)
    assert f"Repetition {error.repetition} raised Awkward" in str(error)
    for rng in eval(str(error).splitlines()[-1]), np.random.default_rng(error.seed):
        with pytest.raises(Exception, match=repr(float(u[error.repetition]))):
            experiment(rng)
    assert error.__cause__ if n_jobs == 1 else "in experiment" in error.__notes__[0]
    assert pickle.loads(pickle.dumps(error)).seed == error.seed


def test_an_unseeded_failure_can_be_repeated_and_stops_the_work():
    seen = []
    error = failure_of(lambda rng: seen.append(rng.random()) or 1 / (len(seen) - 4), 10**6)
    assert len(seen) == 4 and np.random.default_rng(error.seed).random() == seen[-1]


@pytest.mark.parametrize("value", [None, "7", {"mean": 1}, [1, [2, 3]], [1, 2]])
def test_a_result_of_the_wrong_kind_or_shape_is_reported(value):
    values = itertools.chain([1.0] * 37, itertools.repeat(value))
    assert "Repetition 37 returned" in str(failure_of(lambda rng: next(values), 500))


def test_masked_values_are_not_passed_off_as_results():
    for value in np.ma.masked, np.ma.array([1.0, 2.0], mask=[False, True]):
        assert "Repetition 0 returned masked" in str(failure_of(lambda rng, x=value: x, 3))
    assert replicate(lambda rng: np.ma.array([1.0, 2.0]), 1).tolist() == [[1, 2]]


def test_the_bar_shows_on_long_work_only(capsys, monkeypatch):
    for patience, progress, shown in (3600, True, False), (0, True, True), (0, False, False):
        monkeypatch.setattr(simulate, "PATIENCE", patience)
        replicate(lambda rng: 0, 30, progress=progress)
        out, err = capsys.readouterr()
        assert out == "" and ("30/30" in err if shown else err == "")


@pytest.mark.parametrize(
    "arguments, name",
    [
        ((3, 10), "experiment"),
        ((abs, -1), "repetitions"),
        ((abs, 2.5), "repetitions"),
        ((abs, 10**13), "repetitions"),
        ((lambda rng: np.zeros(10**6), 10**7), "repetitions"),
        ((abs, 10, "seed"), "rng"),
        ((abs, 10, 1, 0), "n_jobs"),
        ((abs, 10, 1, 1.5), "n_jobs"),
    ],
)
def test_bad_input_is_named(arguments, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        replicate(*arguments)


def test_a_dask_cluster_gives_the_same_results_and_the_same_failure(tmp_path):
    from distributed import Client, LocalCluster

    def experiment(rng):
        return rng.random(), os.getpid()

    here, error = replicate(experiment, 60, 4), failure_of(fragile_experiment(), 300, 3)
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    )
    with cluster, Client(cluster), joblib.parallel_config("dask"):
        there = [replicate(experiment, 60, 4, n_jobs) for n_jobs in (1, -1)]
        assert failure_of(fragile_experiment(), 300, 3, -1).seed == error.seed
    for result in there:
        np.testing.assert_array_equal(result[:, 0], here[:, 0])
        assert os.getpid() not in result[:, 1]
