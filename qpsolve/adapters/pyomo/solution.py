"""A `Result` in the terms of the Pyomo model. Pyomo's multipliers have our signs."""

from collections.abc import Sequence
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import NoDualsError, NoReducedCostsError, NoSolutionError

from qpsolve.adapters.common import STOPS
from qpsolve.adapters.pyomo.translation import Translation
from qpsolve.linalg.arrays import Floats
from qpsolve.model.result import Result


class Loader(SolutionLoader):  # type: ignore[misc]
    """With Keep Solutions, the ids are 0, 1, ..., the best first."""

    def __init__(self, model: Any, translation: Translation, result: Result) -> None:
        self._pyomo_model = model
        self.translation = translation
        self.result = result
        self.has_multipliers = result.success and not result.problem.is_discrete
        self.points: list[Floats] = []
        if result.success or (result.status in STOPS and result.is_feasible):
            self.points = [kept.x for kept in result.solutions] or [result.x]
        self.chosen: int | None = None

    def get_number_of_solutions(self) -> int:
        return len(self.points)

    def get_solution_ids(self) -> list[int]:
        return list(range(len(self.points)))

    def _set_solution_id(self, solution_id: int | None) -> int | None:
        if solution_id is not None and solution_id not in self.get_solution_ids():
            raise ValueError(f"there is no solution {solution_id!r}")
        previous, self.chosen = self.chosen, solution_id
        return previous

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self.points:
            raise NoSolutionError
        return self.by_variable(self.points[self.chosen or 0], vars_to_load)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self.has_multipliers:
            raise NoReducedCostsError
        return self.by_variable(self.result.variable_multipliers, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        if not self.has_multipliers:
            raise NoDualsError
        duals = dict(zip(self.translation.constraints, self.result.row_multipliers.tolist(), strict=True))
        return duals if cons_to_load is None else {row: duals[row] for row in cons_to_load}

    def load_import_suffixes(self) -> None:
        """A `dual` or `rc` suffix that is left on a model with integers is emptied."""
        if self.has_multipliers:
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()

    def by_variable(self, values: Floats, variables: Sequence[Any] | None) -> Any:
        """One that the solve did not use has no entry."""
        numbers, column = values.tolist(), self.translation.column
        wanted = self.translation.variables if variables is None else variables
        return ComponentMap((v, numbers[column[id(v)]]) for v in wanted if id(v) in column)
