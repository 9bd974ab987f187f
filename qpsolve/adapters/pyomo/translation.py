"""A Pyomo model as a `Problem`. Fixed variables become constants, and unused ones are left out."""

from typing import Any

import numpy as np
from pyomo.contrib.solver.common.util import IncompatibleModelError, get_objective
from pyomo.core import Block, Constraint, Objective, SOSConstraint, Suffix, maximize, value
from pyomo.core.base import ExternalFunction
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr import identify_variables
from pyomo.repn import generate_standard_repn

from qpsolve.adapters.rows import Rows
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Problem

UNDERSTOOD = Block, Constraint, Objective, SOSConstraint, Suffix, ExternalFunction


class Translation:
    def __init__(self, model: Any, with_names: bool) -> None:
        refuse_other_models(model)
        refuse_other_components(model)
        self.variables: list[Any] = []
        self.column: dict[int, int] = {}  # by the id of a variable
        self.objective = get_objective(model)
        self.constraints = list(model.component_data_objects(Constraint, active=True))

        # The rows
        self.rows = Rows()
        self.row_lower: list[float | None] = []
        self.row_upper: list[float | None] = []
        for constraint in self.constraints:
            self.add_row(constraint)

        sets = [self.ordered_set(one) for one in model.component_data_objects(SOSConstraint, active=True)]
        objective = self.objective_arguments()
        bounds = [(v.value, v.value) if v.fixed else v.bounds for v in self.variables]
        self.problem = Problem(
            A=self.rows.matrix(len(self.variables)),
            lower=[lower for lower, _ in bounds],
            upper=[upper for _, upper in bounds],
            row_lower=self.row_lower,
            row_upper=self.row_upper,
            integers=[j for j, variable in enumerate(self.variables) if is_integer(variable)],
            sos=sets,
            name=model.name,
            variable_names=[variable.name for variable in self.variables] if with_names else None,
            constraint_names=[constraint.name for constraint in self.constraints] if with_names else None,
            **objective,
        )

    def columns(self, variables: Any) -> list[int]:
        """A variable gets its number when it is first met."""
        for variable in variables:
            if id(variable) not in self.column:
                self.column[id(variable)] = len(self.variables)
                self.variables.append(variable)
        return [self.column[id(variable)] for variable in variables]

    def add_row(self, constraint: Any) -> None:
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        terms = terms_of(body, quadratic=False)
        if terms.nonlinear_expr is not None:
            raise IncompatibleModelError(f"the constraint {constraint.name} is not linear, as qpsolve needs")
        self.rows.append(self.columns(terms.linear_vars), terms.linear_coefs)
        self.row_lower.append(None if lower is None else lower - terms.constant)
        self.row_upper.append(None if upper is None else upper - terms.constant)

    def ordered_set(self, constraint: Any) -> tuple[int, list[int], list[float]]:
        """Its fixed members stay, since they still rule others out."""
        if constraint.level not in (1, 2):
            raise IncompatibleModelError(f"the set {constraint.name} is not of kind 1 or 2, as qpsolve needs")
        members = list(constraint.get_items())
        columns = self.columns([variable for variable, _ in members])
        return constraint.level, columns, [value(weight) for _, weight in members]

    def objective_arguments(self) -> dict[str, Any]:
        """It comes last, when all other variables have their numbers."""
        if self.objective is None:
            return {}
        terms = terms_of(self.objective.expr, quadratic=True)
        if terms.nonlinear_expr is not None:
            name = self.objective.name
            raise IncompatibleModelError(f"the objective {name} is not linear or quadratic, as qpsolve needs")
        linear = self.columns(terms.linear_vars)
        first = self.columns([variable for variable, _ in terms.quadratic_vars])
        second = self.columns([variable for _, variable in terms.quadratic_vars])
        n = len(self.variables)
        c = np.zeros(n)
        c[linear] = terms.linear_coefs
        halves = list(terms.quadratic_coefs)
        hessian = SparseMatrix.from_entries((n, n), first + second, second + first, halves + halves)
        return {
            "c": c,
            "hessian": hessian if hessian.nnz else None,
            "constant": terms.constant,
            "maximize": self.objective.sense == maximize,
        }


def terms_of(expression: Any, quadratic: bool) -> Any:
    try:
        return generate_standard_repn(expression, quadratic=quadratic)
    except TypeError:  # Pyomo does arithmetic on None, and names no variable
        for variable in identify_variables(expression):
            if variable.fixed and variable.value is None:
                raise ValueError(f"the variable {variable.name} is fixed, but has no value") from None
        raise


def is_integer(variable: Any) -> bool:
    if variable.fixed or variable.is_continuous():
        return False
    if not variable.is_integer():
        raise IncompatibleModelError(f"the domain of {variable.name} is neither an interval nor the integers")
    return True


def refuse_other_models(model: Any) -> None:
    """An AbstractModel has no rows yet, so it would pass for an empty model, which is optimal."""
    if not isinstance(model, BlockData):
        kind = f"{type(model).__module__}.{type(model).__name__}"
        raise IncompatibleModelError(f"qpsolve takes a model or a block of pyomo.environ, not a {kind}")
    if not model.parent_component().is_constructed():
        raise IncompatibleModelError(f"the model {model.name} is abstract; solve its create_instance()")


def refuse_other_components(model: Any) -> None:
    """Such as a disjunction that has not been transformed, which would otherwise be passed over."""
    for kind in model.collect_ctypes(active=True):
        if issubclass(kind, ActiveComponent) and kind not in UNDERSTOOD:
            for component in model.component_data_objects(kind, active=True):
                cause = f"qpsolve takes no {kind.__name__}, such as {component.name}"
                raise IncompatibleModelError(f"{cause}; transform the model first")
