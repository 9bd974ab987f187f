"""qpsolve: active-set methods for linear, quadratic, least-squares and integer programs.

    result = qpsolve.solve(qpsolve.read("diet.mps"), {"Iteration Limit": 100})

The names below are imported on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"
__all__ = [
    "Comparison",
    "InputError",
    "NodeState",
    "Options",
    "Problem",
    "Progress",
    "Result",
    "Solver",
    "Start",
    "compare",
    "read",
    "read_options",
    "read_start",
    "solve",
    "write",
]

if TYPE_CHECKING:
    from qpsolve.dispatch.progress import Progress
    from qpsolve.dispatch.run import solve
    from qpsolve.dispatch.solver import Solver
    from qpsolve.formats.problems import read
    from qpsolve.formats.starts import read_start
    from qpsolve.formats.writing import write
    from qpsolve.mip.monitor import NodeState
    from qpsolve.model.problem import Problem
    from qpsolve.model.result import Result
    from qpsolve.model.start import Start
    from qpsolve.options.statements import Options, read_options
    from qpsolve.regression.comparison import Comparison, compare
    from qpsolve.text.errors import InputError

_HOMES = {
    "Comparison": "regression.comparison",
    "InputError": "text.errors",
    "NodeState": "mip.monitor",
    "Options": "options.statements",
    "Problem": "model.problem",
    "Progress": "dispatch.progress",
    "Result": "model.result",
    "Solver": "dispatch.solver",
    "Start": "model.start",
    "compare": "regression.comparison",
    "read": "formats.problems",
    "read_options": "options.statements",
    "read_start": "formats.starts",
    "solve": "dispatch.run",
    "write": "formats.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'qpsolve' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"qpsolve.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
