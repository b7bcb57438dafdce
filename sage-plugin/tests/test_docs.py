"""Runs the docstrings' examples and those of the manual and the tutorial."""

import ast
import importlib.util
import re
import sys

import support
from support import PLUGIN, ROOT

SOURCES = sorted((PLUGIN / "src").rglob("*.py"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def test_sages_doctests(tmp_path):
    """One file holds all examples, since the doctester starts a process for each file."""
    examples = [
        ast.get_docstring(node)
        for source in SOURCES
        for node in ast.walk(ast.parse(source.read_text()))
        if isinstance(node, (ast.FunctionDef, ast.ClassDef))
        and "sage:" in (ast.get_docstring(node) or "")
    ]
    examples += ["\n".join(blocks(page, "sage")) for page in ("docs/sage.md", "docs/tutorial.md")]
    file = tmp_path / "examples.py"
    file.write_text(
        "".join(f'def f{i}():\n    r"""\n{e}\n    """\n' for i, e in enumerate(examples))
    )
    options = ["--environment=sage_environment", "--optional=sage", "--warn-long=0", "--force-lib"]
    # SageMath 9.5 has its doctester as a script alone.
    is_module = importlib.util.find_spec("sage.doctest.__main__")
    doctester = [sys.executable, "-m", "sage.doctest"] if is_module else ["sage", "-t"]
    printed = support.run(
        *[*doctester, *options, file],
        env={**support.environment(), "DOT_SAGE": str(tmp_path)},
    )
    ran = int(re.search(r"\[(\d+) tests?,", printed)[1])
    assert (
        ran >= sum(example.count("sage: ") for example in examples)
        and "All tests passed" in printed
    )


def test_every_public_function_has_an_example():
    import permsplit
    from permsplit import client, sdp

    dec = permsplit.split([[2, 1]])
    component = dec.components()[0]
    objects = [dec, dec.algebra(), dec.projectors()[0], component, component.representation()]
    objects += [dec.rational_components()[0], client.Group([[1]]), dec.adapt()]
    objects += [dec.real_components()[0], permsplit.split([[-1]]).projectors()[0]]
    classes = {c for x in objects for c in type(x).__mro__ if c.__module__.startswith("permsplit")}
    functions = [
        getattr(module, name) for module in (permsplit, client, sdp) for name in module.__all__
    ]
    functions += [getattr(c, name) for c in classes for name in vars(c) if name[0] != "_"]
    functions = [f for f in functions if type(f).__name__ in ("function", "method")]
    assert len(functions) > 60
    assert [f for f in functions if "EXAMPLES::" not in (f.__doc__ or "")] == []


def run_python_sessions(page, tmp_path):
    file = tmp_path / "session.txt"
    file.write_text("\n".join(blocks(page, "pycon")))
    command = [sys.executable, "-m", "doctest", "-v", file]
    assert re.search(r"^[1-9]\d* passed", support.run(*command, env=support.environment()), re.M)


def test_the_tutorials(tmp_path):
    run_python_sessions("docs/tutorial.md", tmp_path)
    run_python_sessions("docs/heisenberg.md", tmp_path)


def test_the_manuals_plain_python(tmp_path):
    run_python_sessions("docs/python.md", tmp_path)


def test_the_census_on_a_local_dask_cluster():
    script = ROOT / "examples" / "census.py"
    assert script.read_text() in blocks("docs/python.md", "python")
    printed = support.run(sys.executable, script, env=support.environment())
    assert printed.splitlines() == [
        f"{n} {[1] * (2 - n % 2) + [2] * ((n - 1) // 2)}" for n in range(3, 13)
    ]


def test_the_bound_on_crossing_numbers():
    script = ROOT / "examples" / "crossing.py"
    printed = support.run(sys.executable, script, "7", env=support.environment())
    assert abs(float(printed) - 4.359315) < 2e-6
