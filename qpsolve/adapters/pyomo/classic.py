"""The solver of the classic factory. Pyomo's wrapper leaves some of that interface unfinished."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.core import NumericLabeler, Suffix
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver

from qpsolve.adapters.common import pass_on
from qpsolve.adapters.pyomo.solver import QPSOLVE

# What the wrapper, or we, write into the solver's configuration for a solve
OVERWRITTEN = (
    "tee",
    "load_solutions",
    "symbolic_solver_labels",
    "time_limit",
    "raise_exception_on_nonoptimal_result",
    "warm_start",
)


class ClassicQPSOLVE(LegacySolverWrapper, QPSOLVE):  # type: ignore[misc]
    """As with Pyomo's classic solvers, the arguments of `solve` hold for that solve only."""

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        tee: Any = False,
        load_solutions: bool = True,
        logfile: str | None = None,
        *,
        options: Mapping[str, Any] | None = None,
        solver_options: Mapping[str, Any] | None = None,
        options_string: str = "",
        warmstart: bool | None = None,
        suffixes: Sequence[str] | None = None,
        **keywords: Any,
    ) -> Any:
        if options is not None and solver_options is not None:
            raise ValueError("give options or solver_options, not both")
        for name in "keepfiles", "solnfile", "solver_io", "writer_config":
            if keywords.pop(name, None):
                pass_on([f"{name} does not apply, since the model is passed in memory"])
        check_suffixes(model, suffixes or ())
        given = {**(options or solver_options or {}), **OptSolver._options_string_to_dict(options_string)}
        overridden = set(map(plain, given))
        if keywords.get("timelimit") is not None:
            overridden.add("time limit")
        with self.settings_restored(), contextlib.ExitStack() as files:
            # Pyomo sorts the options, so one that is overridden must go, however it is spelt.
            usual = {k: value for k, value in self.options.value().items() if plain(k) not in overridden}
            self.options.reset()
            if warmstart is not None:
                self.config.warm_start = warmstart
            self.config.tee = tee
            streams = list(self.config.tee)
            if logfile is not None:
                streams.append(files.enter_context(open(logfile, "w", encoding="utf-8")))
            return super().solve(
                model, tee=streams, load_solutions=load_solutions, options=usual | given, **keywords
            )

    @contextlib.contextmanager
    def settings_restored(self) -> Iterator[None]:
        settings, options = {name: self.config[name] for name in OVERWRITTEN}, self.options.value()
        try:
            yield
        finally:
            self.options.reset()  # since `set_value` keeps the keys that it is not given
            self.options.set_value(options)
            for name, value in settings.items():
                self.config[name] = value

    def _solution_handler(
        self, load_solutions: bool, model: Any, results: Any, classic: Any, solution: Any
    ) -> Any:
        """Pyomo's own drops a point that has no objective, and asks for duals where there are none."""
        loader = results.solution_loader
        if load_solutions or not loader.points:
            return super()._solution_handler(load_solutions, model, results, classic, solution)
        if loader.has_multipliers and results.incumbent_objective is not None:
            return super()._solution_handler(load_solutions, model, results, classic, solution)
        symbols = solution.symbol_map = SymbolMap(NumericLabeler("x"))
        for variable, value in loader.get_vars().items():
            solution.variable[symbols.getSymbol(variable)] = {"Value": value}
        classic.solution.insert(solution)
        classic._smap_id, classic._smap = id(symbols), symbols
        classic.timing_info = results.timing_info.value()
        return classic


def plain(keyword: str) -> str:
    return keyword.lower().replace("_", " ")


def check_suffixes(model: Any, names: Sequence[str]) -> None:
    """The model's own suffixes decide what is imported, so a list can only repeat them."""
    for name in names:
        if name not in ("dual", "rc"):
            raise ValueError(f"qpsolve has no suffix {name!r}, only 'dual' and 'rc'")
        suffix = model.component(name)
        if not (isinstance(suffix, Suffix) and suffix.import_enabled()):
            raise ValueError(f"for the suffix {name!r}, set model.{name} = Suffix(direction=Suffix.IMPORT)")
