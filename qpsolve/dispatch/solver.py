# cython: binding=True, annotation_typing=False
"""`Solver`: a problem that is changed and solved again and again.

This module is compiled so that the update and the solve of a small dense QP run without the interpreter.
"""

from collections.abc import Callable, Sequence
from threading import Lock
from time import perf_counter
from typing import Any, TextIO

import numpy as np

from qpsolve.dispatch.deferred import result_of_dual
from qpsolve.dispatch.progress import Progress
from qpsolve.dispatch.run import check_outputs
from qpsolve.dispatch.session import Session
from qpsolve.dispatch.starts import as_start
from qpsolve.linalg.arrays import Mask
from qpsolve.model import edits
from qpsolve.model.problem import Problem, check_is_problem
from qpsolve.model.result import Result
from qpsolve.options.statements import OptionsLike, as_options
from qpsolve.text.errors import InputError


class SolverBusy(InputError, RuntimeError):
    def __init__(
        self, cause: str = "this Solver is in use; give each thread a Solver of its own", *where: Any
    ) -> None:
        InputError.__init__(self, cause, *where)


class Solver:
    """Keeps its factors and its working set or basis from one solve to the next.

    The arguments are those of `qpsolve.solve`. The solver copies what it is given, and a change that it
    refuses leaves it as it was. It belongs to one thread at a time.
    """

    def __init__(
        self, problem: Problem, options: OptionsLike = None, routine: str | None = None, backend: str = "auto"
    ) -> None:
        check_is_problem(problem)
        self._session = Session(problem.copied(), as_options(options), routine, backend)
        self._lock = Lock()

    def __repr__(self) -> str:
        return f"<Solver of {self._session.vectors.original!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the problem as it now stands, and starts cold."""
        session = self._session
        return Solver, (self.problem, session.options, session.routine, session.backend)

    @property
    def problem(self) -> Problem:
        """As it now stands. Later changes leave it alone."""
        return self._session.vectors.problem()

    def solve(
        self,
        options: OptionsLike = None,
        start: Any = None,
        monitor: Callable[[Any], object] | None = None,
        *,
        explain: bool = False,
        ranging: bool = False,
        printout: TextIO | None = None,
        monitoring: TextIO | None = None,
        warn: Callable[[str], None] | None = None,
        interrupted: Callable[[], bool] | None = None,
        progress: Callable[[Progress], object] | None = None,
        lazy: Callable[[Any], Any] | None = None,
    ) -> Result:
        """As `qpsolve.solve`, by default from the last answer. `options` add to its own, for this solve."""
        began = perf_counter()
        if not self._lock.acquire(False):
            raise SolverBusy
        try:
            session = self._session
            is_quiet = monitor is None and printout is None and monitoring is None and progress is None
            is_plain = is_quiet and start is None and lazy is None and not explain and not ranging
            if is_plain and options is None and interrupted is None and warn is None:
                driver = session.driver
                if driver is not None and not session.vectors.is_crossed and session.first_slice:
                    if driver.solve_at_once(session.iteration_limit, session.first_slice):
                        result = result_of_dual(driver, session.frame, session.vectors.block.tobytes(), began)
                        session.last, session.sources = result._draft, None
                        return result
            outputs = None
            if not is_plain:
                check_outputs(printout, monitoring)
                outputs = {
                    "monitor": monitor,
                    "explain": explain,
                    "ranging": ranging,
                    "printout": printout,
                    "monitoring": monitoring,
                    "progress": progress,
                    "lazy": lazy,
                }
                start = as_start(start, session.vectors.problem())
            return session.solve(as_options(options), start, outputs, warn, interrupted, began)
        finally:
            self._lock.release()

    def update(
        self,
        *,
        c: Any = None,
        lower: Any = None,
        upper: Any = None,
        row_lower: Any = None,
        row_upper: Any = None,
        A: Any = None,
        hessian: Any = None,
        data: Any = None,
        observations: Any = None,
        constant: float | None = None,
    ) -> None:
        """Other numbers in the same shapes, as in `Problem.changed`. Costs and bounds keep the factors."""
        if not self._lock.acquire(False):
            raise SolverBusy
        try:
            vectors = self._session.vectors
            keeps_matrices = A is None and hessian is None and data is None and observations is None
            is_plain = keeps_matrices and not len(vectors.original.indicators)  # their binaries must stay so
            if is_plain and constant is None and (c is None or vectors.has_linear_term):
                vectors.update(c, lower, upper, row_lower, row_upper)
                return
            changed = vectors.problem().changed(
                c=c,
                lower=lower,
                upper=upper,
                row_lower=row_lower,
                row_upper=row_upper,
                A=A,
                hessian=hessian,
                data=data,
                observations=observations,
                constant=constant,
            )
            self._session.change(changed)
        finally:
            self._lock.release()

    def add_rows(
        self, A: Any, lower: Any = None, upper: Any = None, names: Sequence[str] | None = None
    ) -> None:
        """After the present ones. A vector is one row, and a bound that is left out is infinite."""
        with Exclusive(self._lock):
            old = self.problem
            rows = edits.checked_rows(old, A)
            sources = np.arange(old.n + old.m + rows.rows)
            sources[old.n + old.m :] = -1
            new = edits.with_more_rows(old, rows, lower, upper, names)
            self._session.reshape(new, sources, lambda lp: lp.add_rows(rows))

    def add_columns(
        self,
        c: Any,
        A: Any,
        lower: Any = None,
        upper: Any = None,
        integers: Any = (),
        names: Sequence[str] | None = None,
    ) -> None:
        """After the present ones. A vector is one column. `integers` counts within the new columns."""
        with Exclusive(self._lock):
            old = self.problem
            columns = edits.checked_columns(old, A, c)
            count = columns.columns
            sources = np.arange(old.n + count + old.m)
            sources[old.n : old.n + count] = -1
            sources[old.n + count :] -= count
            new = edits.with_more_columns(old, c, columns, lower, upper, integers, names)
            self._session.reshape(new, sources, lambda lp: lp.add_columns(columns))

    def delete_rows(self, indices: Any) -> None:
        """The later ones move up."""
        with Exclusive(self._lock):
            old = self.problem
            self._keep_only(np.ones(old.n, bool), edits.all_but(indices, old.m))

    def delete_columns(self, indices: Any) -> None:
        """The later ones move up."""
        with Exclusive(self._lock):
            old = self.problem
            self._keep_only(edits.all_but(indices, old.n), np.ones(old.m, bool))

    def _keep_only(self, columns: Mask, rows: Mask) -> None:
        kept = np.concatenate((columns, rows))
        new = edits.with_only(self.problem, columns, rows)
        self._session.reshape(new, np.flatnonzero(kept), lambda lp: lp.keep_only(kept))


class Exclusive:
    """Holds a lock, but never waits for it."""

    def __init__(self, lock: Any) -> None:
        self.lock = lock

    def __enter__(self) -> None:
        if not self.lock.acquire(False):
            raise SolverBusy

    def __exit__(self, *_: object) -> None:
        self.lock.release()
