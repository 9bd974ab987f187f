"""What a run at hand adds to its printout: the numbers before rounding, and the problem itself."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.optimality import PROMISED
from qpsolve.model.pieces import piece_at
from qpsolve.model.result import Result
from qpsolve.regression.figures import Figure, Tolerance
from qpsolve.regression.reader import Solve
from qpsolve.regression.rows import Row


class Table(Protocol):
    """A final table, before it is formatted."""

    @property
    def values(self) -> Floats: ...
    @property
    def multipliers(self) -> Floats: ...
    @property
    def slacks(self) -> Floats: ...


class Run(NamedTuple):
    result: Result
    variables: Table
    constraints: Table

    def unround(self, solve: Solve) -> None:
        """Give each figure of this run's printout the number that it stands for."""
        if solve.final is not None:
            number = self.result.objective if solve.final_label == "objective" else self.result.sinf
            solve.final = solve.final._replace(unrounded=number)
        for kind, table in ("variable", self.variables), ("constraint", self.constraints):
            if kind in solve.tables and len(solve.tables[kind]) == len(table.values):
                columns = table.values.tolist(), table.multipliers.tolist(), table.slacks.tolist()
                solve.tables[kind] = list(map(unrounded, solve.tables[kind], *columns))

    def faults_of(self, point: Sequence[Figure], tolerance: Tolerance, feasibility: float) -> Iterator[str]:
        """Why a printed x is no other optimum of this run's problem, whatever digits it has lost."""
        problem = self.result.problem
        x, error = np.array([(figure.value, figure.unit / 2) for figure in point]).T
        if not np.isfinite(x).all():
            yield "is not finite"
            return
        problem = piece_at(problem, x)
        error += tolerance.absolute + tolerance.relative * np.abs(x)
        sizes = abs(problem.A)
        values = problem.with_rows(x)
        feasibility = max(feasibility, PROMISED)
        room = error + feasibility * (1 + np.abs(x))
        room = np.concatenate((room, feasibility + sizes @ room))
        outside = np.maximum(problem.all_lower - values, values - problem.all_upper)
        if (outside > room).any():
            worst = int(np.argmax(outside / room))
            yield f"violates {problem.describe(worst)} by {outside[worst]:.4g}"
        objective, optimum = problem.accurate_objective(x), self.result.objective
        gradient = np.abs(problem.gradient(x))
        allowed = gradient @ error + problem.curvature(error)[1] + feasibility * (1 + abs(optimum))
        if abs(objective - optimum) > allowed + tolerance.absolute + tolerance.relative * abs(optimum):
            yield f"has the objective {objective:.7g}, not {optimum:.7g}"


def unrounded(row: Row, value: float, multiplier: float, slack: float) -> Row:
    def of(figure: Figure, number: float) -> Figure:
        return Figure(figure.value, figure.unit, figure.text, number)

    return row._replace(
        value=of(row.value, value),
        multiplier=of(row.multiplier, multiplier),
        slack=row.slack and of(row.slack, slack),
    )
