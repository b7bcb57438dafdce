"""Every cell of docs/operations.md, through the command line, the daemon, GAP and Sage."""

import ast
import json
import os
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from protocol_client import BINARY, PATIENCE, ROOT, Daemon
from protocol_groups import matrix, permutation_matrix, vector
from scipy.io import mmread

HERE = Path(__file__).parent


def tables(page):
    """Each table of a page, as its rows by their first cell."""
    for text in re.findall(r"(?:^\|.*\n)+", page, re.M):
        head, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in text.splitlines())
        yield {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in rows}


CELLS, SENTENCES, NAMES = tables((ROOT / "docs" / "operations.md").read_text())


@dataclass
class Input:
    """One column: the input in each door, and what the operations are asked about."""

    wire: dict
    gap: str
    sage: str
    invariant: list
    sizes: list

    def __post_init__(self):
        self.degree = len(self.invariant)
        self.has_group = "generators" in self.wire
        self.element = (
            self.wire["generators"][0] if self.has_group else [*range(1, self.degree + 1)]
        )
        self.vector = [i * i % 5 for i in range(self.degree)]
        self.coefficients = [r % 3 + 1 for r in range(sum(k * k for k in self.sizes))]
        self.blocks = [(np.arange(k * k).reshape(k, k) % 4 + k).tolist() for k in self.sizes]


def average(generators):
    """An invariant matrix of integers."""
    elements = [np.eye(len(generators[0]))]
    for x in elements:
        for y in (x @ g for g in generators):
            if not any(np.array_equal(y, z) for z in elements):
                elements.append(y)
    seed = np.random.default_rng(0).integers(-1, 2, elements[0].shape)
    return sum(np.linalg.inv(g) @ seed @ g for g in elements).round().astype(int).tolist()


def permutations(generators, sizes):
    degree = len(generators[0])
    group = f"GroupWithGenerators(List({generators}, PermList))"
    return Input(
        {"degree": degree, "generators": generators},
        f"SplitPermutationRepresentation({group}, {degree})",
        f"split({generators}, input_form='images')",
        average(list(map(permutation_matrix, generators))),
        sizes,
    )


def matrices(generators, sizes):
    return Input(
        {"degree": len(generators[0]), "generators": [{"matrix": g} for g in generators]},
        f"SplitPermutationRepresentation(GroupWithGenerators({generators}))",
        f"split(list(map(matrix, {generators})))",
        average(generators),
        sizes,
    )


PENTAGON = [[min((i - j) % 5, (j - i) % 5) for j in range(5)] for i in range(5)]
PETERSEN = [[3, 2], [1, 1]]
INPUTS = {
    "listed": permutations([[2, 3, 4, 5, 6, 7, 1], [1, 3, 5, 7, 2, 4, 6]], [1, 1, 1]),
    "many orbits": permutations(
        [[2, 3, 1, 5, 6, 4, *range(7, 51)], [2, 1, 3, 5, 4, *range(6, 51)]], [46, 2]
    ),
    "signs": matrices(
        [
            [[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, 1], [0, 0, -1, 0]],
            [[0, 0, 1, 0], [0, 0, 0, -1], [-1, 0, 0, 0], [0, 1, 0, 0]],
        ],
        [2],
    ),
    "matrices": matrices([[[0, 1, -1, -1], [-1, -1, 0, 1], [0, 0, 0, 1], [0, 0, -1, -1]]], [2, 2]),
    "relations": Input(
        {"relations": PENTAGON},
        f"SplitCoherentAlgebra({PENTAGON})",
        f"split_coherent({PENTAGON})",
        PENTAGON,
        [1, 1, 1],
    ),
    "table": Input(
        {"intersection_array": PETERSEN},
        f"SplitCoherentAlgebra(rec(intersection_array := {PETERSEN}))",
        f"split_coherent(intersection_array={PETERSEN})",
        np.eye(10, dtype=int).tolist(),
        [1, 1, 1],
    ),
}


def strings(x):
    return list(map(strings, x)) if isinstance(x, list) else str(x)


def params_of(given):
    """All params that an operation may want, each named by the first word of its key."""
    return {
        "component": len(given.sizes),
        "copy": 1,
        "points": [2],
        "elements": [given.element],
        "vector": strings(given.vector),
        "blocks": strings(given.blocks),
        "matrix": strings(given.invariant),
        "matrices": [strings(given.invariant)],
        "element": strings(given.coefficients),
        "elements of the algebra": [strings(given.coefficients)],
    }


def flags_of(given):
    """The same on the command line, where the name of a file is that of its param."""
    coefficients = ",".join(strings(given.coefficients))
    return {
        "component": ["--component", str(len(given.sizes))],
        "copy": ["--copy", "1"],
        "points": ["--rows", "2"],
        "elements": ["--element", "elements.json"],
        "vector": ["--vector", ",".join(strings(given.vector))],
        "blocks": ["--blocks", "blocks.json"],
        "matrix": ["matrix.json"],
        "matrices": ["matrix.json"],
        "element": [coefficients],
        "elements of the algebra": [coefficients],
    }


def one(key):
    return lambda answer: [matrix(answer[key])]


def each(key):
    return lambda answer: list(map(matrix, answer[key]))


def both(*keys):
    return lambda answer: [matrix(answer[key]) for key in keys]


def shapes(answer):
    return [[[c["dimension"], c["multiplicity"]] for c in answer["components"]]]


def units(answer):
    if "matrices" in answer:
        return each("matrices")(answer)
    return [[vector(unit)] for row in answer["units"] for unit in row]


def element(answer):
    return [matrix(answer["matrix"] if "matrix" in answer else [answer["coefficients"]])]


def floats(answer):
    parts = ((c["real"], c.get("imaginary", [0])) for c in answer["components"])
    return [np.array(real[0]) + 1j * np.array(imaginary[0]) for real, imaginary in parts]


def polynomials(answer):
    return [[vector(c["polynomial"])] for c in answer["components"]]


def adapted(answer):
    wire = answer["basis"]
    found = np.zeros(wire["shape"], complex)
    places = np.array(wire["rows"]) - 1, np.array(wire["columns"]) - 1
    found[places] = np.array(wire["real"]) + 1j * np.array(wire.get("imaginary", 0))
    return [found]


@dataclass
class Operation:
    """One row. The page names its command and its method, and ``read`` takes their JSON."""

    params: list
    read: Callable
    gap: str
    sage: str


def about(what, x, param, list_param):
    """The three operations on the invariant matrix ``x``."""
    return {
        f"blocks of {what}": Operation(
            [param], each("blocks"), f"CentralizerBlocks(dec, {x})", f"dec.blocks({x})"
        ),
        f"orthonormal blocks of {what}": Operation(
            [list_param],
            floats,
            f"OrthonormalCentralizerBlocks(dec, {x})",
            f"dec.numerical_blocks({x})",
        ),
        f"spectrum of {what}": Operation(
            [param],
            polynomials,
            f"BlockCharacteristicPolynomials(dec, {x})",
            f"dec.characteristic_polynomials({x})",
        ),
    }


OPERATIONS = {
    "split": Operation(
        [],
        shapes,
        "[TransposedMat([ConstituentDimensions(dec), ConstituentMultiplicities(dec)])]",
        "shapes(dec.components())",
    ),
    "plan": Operation([], lambda answer: answer["plan"], "SplittingPlan(dec)", "dec.plan()"),
    "real decomposition": Operation(
        [], shapes, "Shapes(RealConstituents(dec))", "shapes(dec.real_components())"
    ),
    "rational decomposition": Operation(
        [], shapes, "Shapes(RationalConstituents(dec))", "shapes(dec.rational_components())"
    ),
    "characters at an element": Operation(
        ["elements"],
        one("values"),
        "[TransposedMat([ConstituentCharacterValues(dec, g)])]",
        "[[[c.character_value(g)] for c in dec.components()]]",
    ),
    "irreducible matrices at an element": Operation(
        ["component", "elements"],
        each("matrices"),
        "ConstituentMatrices(dec, c, [g])",
        "[c.representation()(g)]",
    ),
    "basis": Operation(
        ["component", "copy"],
        one("vectors"),
        "[IrreducibleBasis(dec, Position(ConstituentNumbers(dec), c))]",
        "[c.basis_matrix()]",
    ),
    "projector rows": Operation(
        ["component", "points"],
        one("rows"),
        "[ProjectorRows(IsotypicProjectors(dec)[c], [2])]",
        "[[c.isotypic_projector().row(second_point)]]",
    ),
    "projection of a vector": Operation(
        ["component", "vector"],
        lambda answer: [[vector(answer["vector"])]],
        "[[IsotypicProjection(dec, c, v)]]",
        "[[c.project(v)]]",
    ),
    "change of basis": Operation(
        [],
        both("matrix", "inverse"),
        'List(["matrix", "inverse"], name -> BlockDiagonalizingMatrices(dec).(name))',
        "dec.change_of_basis()",
    ),
    "adapted basis": Operation([], adapted, "[SymmetryAdaptedBasis(dec)]", "[dec.adapt().basis()]"),
    "matrix units": Operation(
        ["component"],
        units,
        "Concatenation(ConstituentMatrixUnits(dec, c).units)",
        "sum(c.matrix_units(), [])",
    ),
    "element from blocks": Operation(
        ["blocks"],
        element,
        "[CentralizerElementByBlocks(dec, blocks)]",
        "[dec.from_blocks(blocks)]",
    ),
    "orbitals": Operation(
        [],
        lambda answer: [[[orbital["length"] for orbital in answer["orbitals"]]]],
        "[[SuborbitLengths(dec)]]",
        "[[(centralizer_algebra(dec.group()) if has_group else dec.algebra()).suborbit_lengths()]]",
    ),
    "character table of the algebra": Operation(
        [], one("table"), "[SchemeCharacterTable(dec)]", "[dec.character_table()]"
    ),
    "eigenmatrices": Operation(
        [],
        both("P", "Q"),
        'List(["P", "Q"], name -> SchemeEigenmatrices(dec).(name))',
        "dec.eigenmatrices()",
    ),
    "Krein parameters": Operation(
        [], each("parameters"), "SchemeKreinParameters(dec)", "dec.krein_parameters()"
    ),
    **about("a matrix", "M", "matrix", "matrices"),
    **about("coefficients", "x", "element", "elements of the algebra"),
}


def named(operation, door):
    return re.findall(r"`(.*?)`", NAMES[operation][door])


def by_command_line(column, name, folder):
    given, operation = INPUTS[column], OPERATIONS[name]
    params, flags = params_of(given), flags_of(given)
    files = {
        "input": given.wire,
        "elements": {"degree": given.degree, "generators": params["elements"]},
        "blocks": params["blocks"],
        "matrix": params["matrix"],
    }
    for stem, content in files.items():
        (folder / f"{stem}.json").write_text(json.dumps(content))
    command, *own = named(name, "command line")[0].split()
    own += [flag for param in operation.params for flag in flags[param]]
    own += ["--output", "adapted"] if command == "adapt" else ["--format", "json"]
    done = subprocess.run(
        [BINARY, command, "input.json", *own], cwd=folder, capture_output=True, text=True
    )
    if done.returncode:
        assert done.returncode in (2, 3), done.stderr
        return {"refusal": done.stderr.partition("error: ")[2].strip()}
    if name == "plan":
        return {"answer": re.match(r"Plan: (.*)\.\n", done.stderr)[1]}
    if command == "adapt":
        return {"answer": [mmread(folder / "adapted" / "basis.mtx").toarray()]}
    return {"answer": operation.read(json.loads(done.stdout))}


@pytest.fixture(scope="module")
def by_daemon():
    daemon = Daemon()

    def outcome(column, name):
        given, operation = INPUTS[column], OPERATIONS[name]
        handle = daemon.open(given.wire if given.has_group else {"input": given.wire})
        params = {param.split()[0]: params_of(given)[param] for param in operation.params}
        reply = daemon.reply(daemon.start(named(name, "protocol")[0], handle=handle, **params))
        if "error" in reply:
            return {"refusal": reply["error"]["message"]}
        return {"answer": operation.read(reply["result"])}

    yield outcome
    daemon.stop()


def with_complex_entries(outcome):
    answer = outcome.get("answer", "")
    return outcome if isinstance(answer, str) else {"answer": [np.dot(m, [1, 1j]) for m in answer]}


def values_of(given):
    """Values that GAP and Python write alike."""
    return {
        "v": given.vector,
        "blocks": given.blocks,
        "M": given.invariant,
        "x": given.coefficients,
    }


@pytest.fixture(scope="module")
def by_gap():
    lines = [
        f'SetUserPreference("permsplit", "DaemonPath", "{BINARY}");',
        f'SetPackagePath("permsplit", "{ROOT}/gap-package"); LoadPackage("permsplit", false);;',
        f'Read("{HERE}/operations.g");',
    ]
    for given in INPUTS.values():
        g = "GeneratorsOfGroup(ActingDomain(dec))[1]" if given.has_group else "()"
        values = {"dec": given.gap, "c": len(given.sizes), "g": g, **values_of(given)}
        lines += [f"{name} := {value};;" for name, value in values.items()]
        lines += [f'Print("\\nCell\\n\\c");\nSay({o.gap});' for o in OPERATIONS.values()]
    printed = subprocess.run(
        ["gap", "-A", "-b", "-q", "-r", "-T", "-x", "4000"],
        input="\n".join([*lines, "QuitGap(0);"]),
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=PATIENCE,
    ).stdout

    def outcome(text):
        kind, _, rest = text.strip().partition(" ")
        if kind == "Answer":
            return with_complex_entries({"answer": ast.literal_eval(rest)})
        return {"refusal": rest.removeprefix("permsplit: ")}

    _, *cells = printed.split("\nCell\n")
    keys = [(column, name) for column in INPUTS for name in OPERATIONS]
    return dict(zip(keys, map(outcome, cells), strict=True))


@pytest.fixture(scope="module")
def by_sage():
    jobs = []
    for given in INPUTS.values():
        values = {"dec": given.sage, **values_of(given), "has_group": given.has_group}
        setup = [f"{name} = {value}" for name, value in values.items()]
        setup += ["M = matrix(M)", "c = dec.components()[-1]"]
        setup += ["g = libgap(dec.group()).GeneratorsOfGroup()[0] if has_group else ()"]
        setup += ["second_point = dec.domain()[1] if has_group else 1"]
        jobs.append(["\n".join(setup), [operation.sage for operation in OPERATIONS.values()]])
    paths = os.pathsep.join(str(ROOT / "sage-plugin" / folder) for folder in ("src", "tests"))
    printed = subprocess.check_output(
        [sys.executable, HERE / "operations_in_sage.py"],
        input=json.dumps(jobs),
        text=True,
        env={**os.environ, "PYTHONPATH": paths, "PERMSPLIT": BINARY},
        timeout=PATIENCE,
    )
    return {
        (column, name): with_complex_entries(outcome)
        for column, outcomes in zip(INPUTS, json.loads(printed), strict=True)
        for name, outcome in zip(OPERATIONS, outcomes, strict=True)
    }


def agree(name, answer, other):
    """Entry by entry. Orthonormal blocks may be in other bases, so there it is trace and norm."""
    if isinstance(answer, str):
        return answer == other
    if list(map(np.shape, answer)) != list(map(np.shape, other)):
        return False
    if name.startswith("orthonormal"):
        answer, other = ([[np.trace(m), np.linalg.norm(m)] for m in ms] for ms in (answer, other))
    return len(answer) > 0 and all(map(np.allclose, answer, other))


@pytest.mark.parametrize("column", INPUTS)
@pytest.mark.parametrize("name", CELLS)
def test_a_cell(name, column, by_daemon, by_gap, by_sage, tmp_path):
    outcomes = {
        "protocol": by_daemon(column, name),
        "command line": by_command_line(column, name, tmp_path),
        "GAP": by_gap[column, name],
        "Sage": by_sage[column, name],
    }
    refusals = {door: outcome.get("refusal") for door, outcome in outcomes.items()}
    cell = CELLS[name][column]
    if cell == "yes":
        assert refusals == dict.fromkeys(outcomes)
        for door, outcome in outcomes.items():
            assert agree(name, outcome["answer"], outcomes["protocol"]["answer"]), door
        return
    sentence = str(refusals["protocol"]).removesuffix("; PERMSPLIT_MAX_RANK raises it")
    fixed = SENTENCES[cell]["sentence"].split("*")[::2]
    assert re.fullmatch("[a-z0-9 ]+".join(map(re.escape, fixed)), sentence)
    expected = dict.fromkeys(outcomes, refusals["protocol"])
    if cell == "R":
        expected["command line"] = f"{sentence}; --max-rank raises it"
    assert refusals == expected


def test_the_page_names_what_is_run():
    assert set(CELLS) == set(NAMES) == set(OPERATIONS)
    assert all(list(row) == list(INPUTS) for row in CELLS.values())
    assert {cell for row in CELLS.values() for cell in row.values()} == {"yes", *SENTENCES}
    library = "".join(path.read_text() for path in (ROOT / "src" / "api").glob("*.rs"))
    for name, operation in OPERATIONS.items():
        sources = INPUTS.values() if name == "split" else [operation]
        for door, calls in ("GAP", [s.gap for s in sources]), ("Sage", [s.sage for s in sources]):
            assert named(name, door), name
            assert all(f"{called}(" in " ".join(calls) for called in named(name, door)), name
        assert all(f"pub fn {method}(" in library for method in named(name, "Rust")), name


def test_each_input_is_of_its_column(daemon):
    found = {}
    for column, given in INPUTS.items():
        handle = daemon.open(given.wire if given.has_group else {"input": given.wire})
        summary = daemon.call("split/summary", handle=handle)
        assert [c["multiplicity"] for c in summary["components"]] == given.sizes
        found[column] = summary["kind"], summary["listed"]
    assert found == {
        "listed": ("permutations", True),
        "many orbits": ("permutations", False),
        "signs": ("monomial", False),
        "matrices": ("matrices", False),
        "relations": ("relations", True),
        "table": ("table", True),
    }
