"""protocol/ against the real daemon: every method, every param, and the guide's transcript."""

import json
import re

from jsonschema import Draft7Validator
from protocol_client import CODE, METHODS, ROOT, SPEC, described_params, result_validator
from protocol_groups import TRIANGLE, command_line, path

GUIDE = (ROOT / "protocol" / "README.md").read_text()
NOTIFICATIONS = {name for name, method in METHODS.items() if "result" not in method}
ELEMENT = ["1", "-1/2", {"conductor": 3, "terms": [[1, "2"]]}]


def examples(daemon, folder):
    """For each method that has an answer, params that it takes. Those that end things come last."""
    handle = daemon.open(TRIANGLE)
    (folder / "program").write_text("1\n1\n1\n2\n0 1 1 1 3\n1 1 1 1 1\n")
    (folder / "solution").write_text("3\n2 1 1 1 2\n")
    floats = {"shape": [1, 1], "rows": [1], "columns": [1], "real": [0.5]}
    # What some methods need besides, or in another form.
    own = {
        "group/open": TRIANGLE,
        "group/openFiles": {"paths": [str(path("s3-6"))]},
        "group/labels": {"handle": daemon.open(TRIANGLE, on="subsets:2")},
        "adapt/blocks": {"matrix": {**floats, "shape": [3, 3], "real": [0]}},
        "algebra/spectrum": {"element": ELEMENT},
        "adapt/orbitals": {"directory": str(folder / "blocks")},
    }
    values = {
        "problem": str(folder / "program"),
        "solution": str(folder / "solution"),
        "output": str(folder / "output"),
        "vectors": floats,
        "matrix": [["2"] * 3] * 3,
        "handle": handle,
        "result": daemon.call("group/split", handle=handle),
        "pairs": [[1, 2]],
        "orbital": 2,
        "component": 2,
        "dimension": 1,
        "elements": [[3, 1, 2]],
        "blocks": [[[number]] for number in ELEMENT],
        **dict.fromkeys(["left", "right", "element", "vector"], ELEMENT),
    }
    last = ["group/close", "shutdown"]
    for method in sorted(set(METHODS) - NOTIFICATIONS - set(last)) + last:
        required = {n: p for n, p in described_params(method).items() if p.get("required")}
        params = {n: values.get(n) or p["schema"]["enum"][0] for n, p in required.items()}
        yield method, params | own.get(method, {})


def test_every_method_is_described_and_its_real_traffic_fits(framed, tmp_path):
    assert {*framed.call("initialize")["methods"], "$/progress"} == set(METHODS)
    assert framed.call("rpc.discover") == SPEC
    result_validator("rpc.discover").validate(SPEC)
    framed.call("group/split", handle=framed.open(TRIANGLE), workDoneToken=1)
    for method, params in examples(framed, tmp_path):
        framed.call(method, **params)
    framed.notify("$/cancelRequest", id=1)
    framed.notify("exit")
    assert framed.exit_status() == 0
    assert framed.validated | {"rpc.discover"} == set(METHODS)


def test_every_param_is_described_and_every_required_one_is_needed(daemon, tmp_path):
    for method, params in examples(daemon, tmp_path):
        for name in params:
            rest = {other: value for other, value in params.items() if other != name}
            assert f"`{name}`" in daemon.refusal("InvalidParams", method, **rest)
        if method not in ("initialize", "group/open", "shutdown"):
            refusal = daemon.refusal("InvalidParams", method, **params, unheard_of=1)
            taken = refusal.split("it takes ")[1].split(", ")
            assert set(taken) == {"workDoneToken", *described_params(method)}, method


def test_the_schemas_are_schemas_and_refuse_a_damaged_result():
    for schema in SPEC["components"]["schemas"].values():
        Draft7Validator.check_schema(schema)
    for name, method in METHODS.items():
        for described in *described_params(name).values(), method.get("result", {"schema": {}}):
            Draft7Validator.check_schema(described["schema"])
    printed = command_line("split", path("7_3-9"), "--format", "json").decode()
    validator = result_validator("group/split")
    validator.validate(json.loads(printed))
    for sound, damaged in [('"central"', '"centre"'), ('"1/7"', "0.14"), ('"terms"', '"sum"')]:
        assert not validator.is_valid(json.loads(printed.replace(sound, damaged, 1)))


def test_the_guide_has_every_method_and_error():
    assert not [name for name in METHODS if f"`{name}`" not in GUIDE]
    assert set(map(int, re.findall(r"^\| (-32\d+) ", GUIDE, re.M))) == set(CODE.values())


def test_the_transcript_of_the_guide(daemon):
    """Only the handle differs from run to run."""
    lines = re.findall(r"^(-->|<--) (.*)$", GUIDE, re.M)
    assert len(lines) > 10
    handle = re.compile(r"g1-[0-9a-f]{8}")
    shown = real = handle.search(GUIDE)[0]
    for direction, text in lines:
        if direction == "-->":
            daemon.send(text.replace(shown, real).encode())
        else:
            daemon.receive()
            received = daemon.body.decode().strip()
            real = next(iter(handle.findall(received)), real)
            assert received.replace(real, shown) == text
    assert daemon.receive() is None
    assert daemon.exit_status() == 0


def test_every_method_lists_its_errors():
    assert all(METHODS[name]["errors"] for name in set(METHODS) - NOTIFICATIONS)
