"""Concurrency, progress and cancellation."""

import json
import os
import resource
import signal

import pytest
from protocol_client import Daemon, children, process_state, request, wait_until
from protocol_groups import ENDLESS, TRIANGLE, affine, constituents, corpus, path, sizes

PRIME = 1_000_003


def endless(daemon, handle, **params):
    return daemon.reach("splitting", "group/split", handle=handle, method="literal", **params)


def test_quick_requests_are_answered_while_long_ones_outnumber_the_threads(serve):
    daemon = serve("--threads", 1)
    handle = daemon.open(corpus(ENDLESS))
    long = [endless(daemon, handle, seed=seed) for seed in range(6)]
    assert daemon.call("group/orbitalOf", handle=handle, pairs=[[7, 7]]) == {"orbitals": [1]}
    small = daemon.open(corpus("m11-165"))
    assert sizes(daemon.call("group/split", handle=small)) == constituents("m11-165")
    assert daemon.status()["computing"] == 6
    assert not set(long) & set(daemon.replies)


def test_a_flood_of_requests_is_answered_before_any_answer_is_read(daemon):
    handle = daemon.open(corpus("m11-165"))
    ids = range(-3000, 0)
    daemon.send(*(request(id, "group/split", handle=handle, seed=-id % 100) for id in ids))
    assert {daemon.result(id)["rank"] for id in ids} == {8}
    assert daemon.status(handle)["computed"]["split"] == 100


def test_progress_names_the_stages_and_ends_before_the_answer(framed):
    handle = framed.open(corpus("m22-770"))
    framed.call("group/split", handle=handle, workDoneToken=7)
    begin, *reports, end = framed.reports(7)
    assert (begin["kind"], begin["title"], end["kind"]) == ("begin", "group/split", "end")
    assert {report["kind"] for report in reports} == {"report"}
    stages = ["orbits", "suborbits", "multiplication table", "splitting", "verification"]
    assert [stage for stage in framed.stages(7) if stage in stages] == stages

    framed.progress.clear()
    framed.call("group/split", handle=handle, seed=1)
    assert framed.progress == []
    framed.refusal("UnknownHandle", "group/split", handle="none", workDoneToken="t")
    assert [value["kind"] for value in framed.reports("t")] == ["begin", "end"]


def test_a_shared_computation_goes_on_until_its_last_request_is_cancelled(daemon):
    handle = daemon.open(corpus(ENDLESS))
    first = endless(daemon, handle)
    second = daemon.start("group/split", handle=handle, method="literal", workDoneToken="late")
    daemon.notify("$/cancelRequest", id=first)
    daemon.error(first, "RequestCancelled")
    cpu = daemon.cpu_seconds()
    wait_until(lambda: daemon.cpu_seconds() > cpu + 0.3)
    assert daemon.status()["computing"] == 1 and second not in daemon.replies
    assert "orbits" not in daemon.stages("late") != []
    daemon.notify("$/cancelRequest", id=second)
    daemon.error(second, "RequestCancelled")
    daemon.wait_until_idle()


def test_a_late_or_repeated_cancellation_changes_nothing(daemon):
    handle = daemon.open(corpus("j1-1045"))
    for seed in range(30):
        id = daemon.start("split/dimensions", handle=handle, seed=seed // 2)
        for _ in range(seed % 5):
            daemon.call("initialize")
        daemon.notify("$/cancelRequest", id=id)
        daemon.notify("$/cancelRequest", id=id)
        if "result" not in daemon.reply(id):
            daemon.error(id, "RequestCancelled")
    assert sizes(daemon.call("split/dimensions", handle=handle)) == constituents("j1-1045")


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A daemon with one thread for each job, and files of groups on which a stage takes seconds."""
    folder = tmp_path_factory.mktemp("groups")
    files = {name: str(path(name)) for name in ("j1-1045", "j2-10080")}
    for name, group in [
        ("rank 1003", affine(PRIME, pow(2, 1002, PRIME))),
        ("cyclic", affine(1999)),
    ]:
        files[name] = str(folder / name)
        (folder / name).write_text(json.dumps(group))
    daemon = Daemon("--threads", 1)
    yield daemon, files
    daemon.stop()


def assert_cancels(daemon, id):
    """Processor time is counted, since a busy machine stretches the time on the clock."""
    cpu = daemon.cpu_seconds()
    daemon.notify("$/cancelRequest", id=id)
    daemon.error(id, "RequestCancelled")
    daemon.wait_until_idle()
    assert daemon.cpu_seconds() - cpu <= 0.25


STAGES = [
    ("orbits", "rank 1003", "group/split", {"prove": True}),
    ("Schreier tree", "rank 1003", "group/split", {"prove": True}),
    ("suborbits", "rank 1003", "group/split", {"prove": True}),
    ("proof of the orbitals", "rank 1003", "group/split", {"prove": True}),
    ("multiplication table", "rank 1003", "group/split", {}),
    ("polynomials", "cyclic", "algebra/polynomials", {}),
    ("splitting", "cyclic", "group/split", {}),
    ("Gröbner search", "j1-1045", "group/split", {"method": "literal"}),
    ("Gröbner search", "j1-1045", "group/split", {"method": "literal", "engine": "msolve"}),
    ("verification", "j2-10080", "group/split", {}),
    ("coordinates", "j1-1045", "component/matrices", {"component": 9}),
    ("change of basis", "j1-1045", "split/changeOfBasis", {}),
]


@pytest.mark.parametrize(("stage", "name", "method", "params"), STAGES)
def test_each_stage_can_be_cancelled_and_the_state_stays_usable(large, stage, name, method, params):
    daemon, files = large
    opened = daemon.call("group/openFiles", paths=[files[name]])
    handle = opened["handle"]
    assert_cancels(daemon, daemon.reach(stage, method, handle=handle, **params))
    assert children(daemon.pid) == []
    last = opened["degree"]
    assert daemon.call("group/orbitalOf", handle=handle, pairs=[[last, last]])["orbitals"] == [1]
    daemon.call("group/close", handle=handle)


def test_reading_files_can_be_cancelled_and_leaves_no_handle(large):
    daemon, files = large
    before = daemon.status()["groups"]
    id = daemon.reach("reading", "group/openFiles", paths=[files["rank 1003"]] * 30)
    assert_cancels(daemon, id)
    assert daemon.status()["groups"] == before


def test_writing_a_long_answer_can_be_cancelled(large):
    daemon, files = large
    handle = daemon.call("group/openFiles", paths=[files["cyclic"]])["handle"]
    daemon.call("algebra/collapsedAdjacency", handle=handle, orbitals=[])
    id = daemon.start("algebra/collapsedAdjacency", handle=handle, orbitals=[1, 2, 3, 4, 5, 6])
    assert_cancels(daemon, id)


def test_an_adapted_basis_can_be_cancelled_while_it_is_gathered(large, tmp_path):
    daemon, _ = large
    handle = daemon.open(affine(19), on="words:2")
    params = {"handle": handle, "directory": str(tmp_path / "out")}
    assert_cancels(daemon, daemon.reach("sorting", "adapt/basis", **params))
    assert list(tmp_path.iterdir()) == []
    daemon.call("group/close", handle=handle)


def test_an_adapted_basis_can_be_cancelled_while_it_is_written(large, tmp_path):
    daemon, _ = large
    handle = daemon.open(affine(19), on="words:2")
    id = daemon.start("adapt/basis", handle=handle, directory=str(tmp_path / "out"))
    wait_until(lambda: any(tmp_path.glob(".permsplit-*/basis.mtx")))
    assert_cancels(daemon, id)
    assert list(tmp_path.iterdir()) == []
    daemon.call("group/close", handle=handle)


def test_too_large_a_basis_is_refused_with_no_split(daemon):
    handle = daemon.open(affine(10007))
    assert "the basis would have" in daemon.refusal("LimitReached", "adapt/basis", handle=handle)
    assert not any(daemon.status(handle)["computed"].values())


@pytest.mark.parametrize("ending", ["signal", "exit"])
def test_a_daemon_that_ends_leaves_no_hidden_folder(daemon, ending, tmp_path):
    handle = daemon.open(affine(4999))
    daemon.start("adapt/basis", handle=handle, directory=str(tmp_path / "out"))
    wait_until(lambda: any(tmp_path.iterdir()))
    daemon.process.terminate() if ending == "signal" else daemon.notify("exit")
    daemon.exit_status()
    assert list(tmp_path.iterdir()) == []


def test_running_out_of_memory_refuses_one_request_and_keeps_the_state(serve):
    daemon = serve("--threads", 2)
    resource.prlimit(daemon.pid, resource.RLIMIT_AS, (1 << 30, 1 << 30))
    handle = daemon.open(corpus("m11-165"))
    before = daemon.call("group/split", handle=handle)
    ring = daemon.open(affine(19), on="words:2")
    for method, params in [
        ("group/open", {"degree": 26, "generators": 3 * affine(26)["generators"], "on": "words:2"}),
        ("adapt/basis", {"handle": ring}),
    ]:
        assert "memory" in daemon.refusal("LimitReached", method, **params)
        assert daemon.call("group/split", handle=handle) == before
    daemon.wait_until_idle()
    assert daemon.status(handle)["computed"]["split"] == 1
    assert daemon.call("group/split", handle=daemon.open(TRIANGLE))["rank"] == 3


def test_a_cancelled_split_can_be_asked_for_again(daemon):
    handle = daemon.open(corpus("j1-4180"))
    cancel = {"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 1}}
    daemon.send([request(1, "group/split", handle=handle), cancel])
    assert "error" in daemon.receive()[0]
    assert sizes(daemon.call("group/split", handle=handle)) == constituents("j1-4180")


def test_sigint_ends_the_daemon_unless_a_flag_says_otherwise(serve):
    daemon = serve(preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    daemon.call("initialize")
    daemon.process.send_signal(signal.SIGINT)
    assert daemon.exit_status() == -signal.SIGINT


def test_sigint_can_be_ignored(serve):
    daemon = serve("--ignore-sigint")
    id = endless(daemon, daemon.open(corpus(ENDLESS)))
    daemon.process.send_signal(signal.SIGINT)
    assert daemon.call("group/split", handle=daemon.open(TRIANGLE))["rank"] == 3
    assert daemon.status()["computing"] == 1 and id not in daemon.replies


def test_sigint_can_cancel_the_requests_that_came_before_it(serve):
    daemon = serve("--cancel-on-sigint")
    handle = daemon.open(corpus(ENDLESS))
    ids = [endless(daemon, handle, seed=seed) for seed in range(2)]
    daemon.process.send_signal(signal.SIGINT)
    for id in ids:
        daemon.error(id, "RequestCancelled")
    daemon.process.send_signal(signal.SIGINT)
    assert sizes(daemon.call("group/split", handle=handle)) == constituents(ENDLESS)


def test_the_daemon_outlives_a_dead_msolve_worker(daemon):
    handle = daemon.open(corpus(ENDLESS))
    id = daemon.start("algebra/variety", handle=handle, dimension=1615, engine="msolve")
    wait_until(lambda: children(daemon.pid))
    (worker,) = children(daemon.pid)
    os.kill(worker, signal.SIGKILL)
    assert "worker died" in daemon.error(id, "ComputationFailed")
    assert process_state(worker) is None
    assert daemon.call("group/split", handle=daemon.open(TRIANGLE), engine="msolve")["rank"] == 3
