"""docs/architecture.md, enforced."""

import ast
import importlib
import re
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from tests.support import DIET, ROOT

# Each layer imports only from later ones.
LAYERS = [
    {"__main__"},
    {"cli", "adapters"},
    {"__init__"},
    {"dispatch"},
    {"formats", "report", "regression", "analysis"},
    {"mip"},
    {"presolve"},
    {"dense", "sparse"},
    {"runtime"},
    {"model"},
    {"linalg", "options"},
    {"text"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
PACKAGE = ROOT / "qpsolve"
OTHER_OPTIMIZERS = ("scipy.optimize", "highspy", "piqp", "daqp", "quadprog", "pyscipopt", "clarabel")
CONTAINERS = {f"scipy.optimize.{name}" for name in ("Bounds", "LinearConstraint", "OptimizeResult")}
SOURCES = sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pxd")])
CIMPORT = re.compile(r"^(?:from (\S+) )?cimport (.+)$", re.MULTILINE)


def imported_names(path):
    """Wherever the import stands: at the top, in a function, under TYPE_CHECKING, or in a .pxd."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".pxd":
        for module, names in CIMPORT.findall(text):
            yield from (f"{module}.{name.strip()}".lstrip(".") for name in names.split(","))
        return
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, path
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def module_of(name):
    """The parts of its file's path within the package."""
    parts = []
    for part in name.split(".")[1:]:
        if PACKAGE.joinpath(*parts, f"{part}.py").exists():
            return (*parts, part)
        if not PACKAGE.joinpath(*parts, part).is_dir():
            break
        parts.append(part)
    return (*parts, "__init__")


def dependencies():
    for path in SOURCES:
        importer = path.relative_to(PACKAGE).with_suffix("").parts
        for name in imported_names(path):
            if name.split(".")[0] == "qpsolve":
                yield importer, module_of(name)


def test_imports_go_downwards():
    for importer, imported in dependencies():
        assert imported[0] == importer[0] or DEPTH[imported[0]] > DEPTH[importer[0]], (importer, imported)


def test_the_members_of_each_package_form_no_cycle():
    """A subpackage counts as one member, so two of them may not use each other either."""
    uses = defaultdict(set)
    for importer, imported in dependencies():
        if importer != imported:
            shared = next(k for k in range(len(importer)) if importer[k] != imported[k])
            uses[importer[: shared + 1]].add(imported[: shared + 1])
    assert ("linalg", "lu") not in uses[("linalg", "csc")] and ("linalg", "csc") in uses[("linalg", "lu")]
    TopologicalSorter(uses).prepare()  # raises CycleError, which names the cycle


def test_cimport_lines_are_read():
    assert "qpsolve.runtime.loop.Loop" in imported_names(PACKAGE / "sparse/dual/simplex.pxd")


def test_no_other_optimizer_is_imported():
    for path in SOURCES:
        names = set(imported_names(path)) - (CONTAINERS if "adapters" in path.parts else set())
        assert not any(name.startswith(OTHER_OPTIMIZERS) for name in names), path


@pytest.mark.parametrize("adapter", ["cvxpy", "pulp", "pyomo", "scipy"])
def test_an_adapter_imports_only_its_own_library(adapter):
    libraries = {"cvxpy", "pulp", "pyomo"}
    for path in SOURCES:
        if adapter in path.relative_to(PACKAGE).with_suffix("").parts or "adapters" not in path.parts:
            imported = {name.split(".")[0] for name in imported_names(path)} & libraries
            assert imported <= ({adapter} if "adapters" in path.parts else set()), path


@pytest.mark.parametrize(
    "package", ["dispatch", "analysis", "mip", "presolve", "dense", "sparse", "runtime", "report"]
)
def test_solvers_ask_for_a_property_and_not_for_a_routine(package):
    for path in (PACKAGE / package).rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"""routine(\.name)? (==|!=)|["'](e04|h02)\w+["']""", text), path


@pytest.mark.parametrize("declaration", sorted(PACKAGE.rglob("*.pxd")), ids=lambda path: path.stem)
def test_hot_modules_are_compiled(declaration):
    module = importlib.import_module(".".join(declaration.relative_to(ROOT).with_suffix("").parts))
    assert not module.__file__.endswith(".py")


def test_a_dense_qp_of_200_variables_does_not_import_scipy():
    script = (
        "import sys, numpy, qpsolve; "
        "result = qpsolve.solve(qpsolve.Problem(numpy.ones(200), hessian=numpy.eye(200) + 1, upper=-1)); "
        "print(result.backend, result.status, 'scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script]) == b"dense optimal False\n"


def test_a_small_solve_imports_neither_scipy_nor_rich():
    script = (
        "import atexit, sys; from qpsolve.cli import main; "
        "atexit.register(lambda: print({'scipy', 'rich'} & set(sys.modules))); main()"
    )
    run = subprocess.run([sys.executable, "-c", script, DIET], capture_output=True, text=True, check=True)
    assert run.stdout.endswith("set()\n")
