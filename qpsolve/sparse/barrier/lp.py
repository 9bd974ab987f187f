"""An LP by the barrier method, and by crossover to a vertex."""

from qpsolve.linalg.clock import Stopped
from qpsolve.model.solution import Solution
from qpsolve.runtime.control import Control
from qpsolve.sparse.barrier.driver import BarrierPath
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.path_following import PathFollowing
from qpsolve.sparse.crossover.vertex import to_vertex
from qpsolve.sparse.form import ScaledForm

TARGET = 1e-9  # the error from which the crossover leaves the simplex method little to do


def by_barrier(form: ScaledForm, kkt: KKT, control: Control) -> Solution | None:
    """None if it finds neither an optimum nor a proof that there is none."""
    form.method = "barrier"
    if not form.settings.crossover:
        return BarrierPath(form, kkt, control).solve(None)
    path = PathFollowing(form, kkt, control)
    try:
        best = path.advance_to(TARGET)
    except Stopped:
        return path.stopped()
    if best is None:
        return path.infeasible()
    del path, kkt  # the factors, whose memory the basis needs
    try:
        return to_vertex(form, *best, control)
    except Stopped:
        return form.unscaled(control.reason_to_stop(), *best)
