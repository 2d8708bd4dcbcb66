"""The package's folders show its design: names are unique, and imports point one way."""

import ast
from collections import Counter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "drt_core"
TREES = {
    path.relative_to(PACKAGE): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
    if path.name != "__init__.py"
}
# A folder imports only from its own line and those above it.
LAYERS = [
    "compiled errors folders garbage_collector jobs limits words",
    "model",
    "editing roads routing planning",
    "figures demand",
    "studies storage presentation files",
    "api",
    "cli dashboard",
]


def repeated(names):
    return [name for name, count in Counter(names).items() if count > 1]


def test_no_two_files_or_classes_share_a_name():
    assert repeated(path.name for path in TREES) == []
    classes = (n.name for tree in TREES.values() for n in tree.body if isinstance(n, ast.ClassDef))
    assert repeated(classes) == []


def imports():
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("drt_core."):
                yield path, path.with_suffix("").parts[0], node.module.split(".")[1]


def test_imports_point_one_way():
    level = {name: number for number, names in enumerate(LAYERS) for name in names.split()}
    assert [str(path) for path, own, other in imports() if level[other] > level[own]] == []


def test_numbers_know_nothing_of_how_they_are_shown():
    assert [
        str(p) for p, own, other in imports() if (own, other) == ("studies", "presentation")
    ] == []
