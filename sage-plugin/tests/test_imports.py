"""The package's imports run one way. They are read from the source, so that none can hide."""

import ast
import graphlib
from importlib.util import resolve_name

import pytest
from support import PLUGIN

SAGE_LAYER = "permsplit._sage"
# The only import of the Sage layer from outside it, which waits until one of its names is used.
LAZY_ENTRY = ("permsplit", SAGE_LAYER)


def is_within(module, package):
    return f"{module}.".startswith(f"{package}.")


def imported_by_call(call, module, package):
    """The module that a call of ``import_module`` or ``__import__`` names."""
    given = dict(zip(["name", "package"], call.args, strict=False))
    given.update((keyword.arg, keyword.value) for keyword in call.keywords)

    def value(node):
        known = {"__name__": module, "__package__": package}
        text = node.value if isinstance(node, ast.Constant) else known.get(ast.unparse(node))
        assert text, f"{module}, line {call.lineno}: the imported name must be a literal"
        return text

    name = value(given["name"])
    return resolve_name(name, value(given["package"])) if name.startswith(".") else name


def imported(tree, module, package):
    """All that a module imports, wherever it does so. ``from a import b`` gives ``a.b``."""
    importers = {"import_module", "__import__"}
    importers |= {
        node.asname
        for node in ast.walk(tree)
        if isinstance(node, ast.alias) and node.name in importers and node.asname
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] in importers:
            yield imported_by_call(node, module, package)


def import_graph(folder):
    """For each module of the package in ``folder``, its imports. Others' go by their top name."""
    names = {}
    for file in sorted(folder.rglob("*.py")):
        package = ".".join(file.parent.relative_to(folder.parent).parts)
        module = package if file.stem == "__init__" else f"{package}.{file.stem}"
        names[module] = list(imported(ast.parse(file.read_text("utf-8")), module, package))

    def reached(module, name):
        """The module that has ``name``, and the packages on the way that ``module`` is not in."""
        parts = name.split(".")
        path = [".".join(parts[: i + 1]) for i in range(len(parts))]
        *packages, last = [step for step in path if step in names] or path[:1]
        return [last, *(package for package in packages if not is_within(module, package))]

    return {m: {found for name in names[m] for found in reached(m, name)} for m in names}


def circle(graph):
    """Some circle, as ``a -> b -> a`` from its first module in the alphabet, or else None."""
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        modules = error.args[1][:0:-1]
        start = modules.index(min(modules))
        return " -> ".join(modules[start:] + modules[: start + 1])
    return None


@pytest.fixture(scope="module")
def graph():
    return import_graph(PLUGIN / "src" / "permsplit")


def test_there_is_no_circle(graph):
    assert "permsplit._adapted" in graph["permsplit.client"]
    found = circle(graph)
    assert found is None, f"a circle of imports: {found}"


def test_plain_python_reaches_sage_through_one_entry(graph):
    crossings = {
        (module, target)
        for module, targets in graph.items()
        for target in targets
        if not is_within(module, SAGE_LAYER) and (target == "sage" or is_within(target, SAGE_LAYER))
    }
    assert crossings == {LAZY_ENTRY}


def planted(tmp_path, closing):
    """The graph of ``p.a -> p.b -> p.sub.c``, where the last has the code ``closing``."""
    files = {
        "__init__": "from .a import x",
        "a": "from . import b",
        "b": "import p.sub.c",
        "sub/__init__": "",
        "sub/c": closing,
    }
    (tmp_path / "p" / "sub").mkdir(parents=True)
    for name, code in files.items():
        (tmp_path / "p" / f"{name}.py").write_text(code)
    return import_graph(tmp_path / "p")


@pytest.mark.parametrize(
    "closing",
    [
        "import p.a",
        "from p import a",
        "from p.a import x",
        "from .. import a as other",
        "from ..a import *",
        "def f():\n    from ..a import x",
        "if TYPE_CHECKING:\n    from ..a import x",
        "def f():\n    return import_module('p.a').x",
        "importlib.import_module('..a', __package__)",
        "import_module(name='.a', package='p')",
        "from importlib import import_module as load\nload('p.a')",
        "__import__('p.a')",
    ],
)
def test_a_planted_circle_is_named(tmp_path, closing):
    assert circle(planted(tmp_path, closing)) == "p.a -> p.b -> p.sub.c -> p.a"


def test_a_circle_through_the_package_itself_is_named(tmp_path):
    assert circle(planted(tmp_path, "from .. import x")) == "p -> p.a -> p.b -> p.sub.c -> p"


def test_a_chain_is_no_circle(tmp_path):
    assert circle(planted(tmp_path, "import os.path")) is None


def test_a_computed_name_is_refused(tmp_path):
    with pytest.raises(AssertionError, match="p.sub.c, line 1: .* literal"):
        planted(tmp_path, "import_module(f'p.{name}')")
