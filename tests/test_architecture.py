"""docs/architecture.md, enforced."""

import ast
import importlib
import subprocess
import sys

import pytest

from tests.support import DIET, ROOT

# Each layer imports only from later ones.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"__init__"},
    {"dispatch"},
    {"formats", "report", "regression", "analysis"},
    {"integer"},
    {"presolve"},
    {"dense", "sparse"},
    {"activeset"},
    {"model"},
    {"linalg", "options"},
    {"text"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
PACKAGE = ROOT / "qpsolve"
OTHER_OPTIMIZERS = ("scipy.optimize", "highspy", "piqp", "daqp", "quadprog", "pyscipopt", "clarabel")


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_go_downwards_and_reach_no_other_optimizer():
    for path in PACKAGE.rglob("*.py"):
        home = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for module in imported_modules(path):
            assert not module.startswith(OTHER_OPTIMIZERS), path
            if module.startswith("qpsolve."):
                target = module.split(".")[1]
                assert target == home or DEPTH.get(target, DEPTH["__init__"]) > DEPTH[home], (path, module)


@pytest.mark.parametrize("declaration", sorted(PACKAGE.rglob("*.pxd")), ids=lambda path: path.stem)
def test_hot_modules_are_compiled(declaration):
    module = importlib.import_module(".".join(declaration.relative_to(ROOT).with_suffix("").parts))
    assert not module.__file__.endswith(".py")


def test_a_small_solve_imports_neither_scipy_nor_rich():
    script = (
        "import atexit, sys; from qpsolve.cli import main; "
        "atexit.register(lambda: print({'scipy', 'rich'} & set(sys.modules))); main()"
    )
    run = subprocess.run([sys.executable, "-c", script, DIET], capture_output=True, text=True, check=True)
    assert run.stdout.endswith("set()\n")
