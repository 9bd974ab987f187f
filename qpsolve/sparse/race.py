"""The simplex method against the barrier method, decided by counted work.

What the barrier will cost can be told in advance, more closely after each stage of its analysis; what the
simplex method will cost cannot. So the barrier names a price before each stage, and takes that stage only
once the simplex method has spent a share of the price without finishing. Whichever is better, the loss is a
bounded factor.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from qpsolve.model.guess import Guess
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control
from qpsolve.runtime.log import Log
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.lp import SimplexDriver

if TYPE_CHECKING:
    from qpsolve.sparse.rival import Rival

SHARE = 0.5  # of the barrier's price, which the simplex method may spend first
START_PRICE = 100_000_000  # of the barrier's imports and set-up
ENTRY_PRICE = 600  # of all its iterations, for each entry, variable and row, if the factors have no fill
RUN_AHEAD_FROM = 20_000_000  # units of work, before which a second thread is not worth starting


class Overtaken(Exception):
    """Ends the simplex method from within its loop."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution


class Race(Control):
    """The control of the simplex method, which gives the barrier its turns between slices."""

    def __init__(self, form: ScaledForm, control: Control) -> None:
        vars(self).update(vars(control))
        self.form = form
        self.work_at_start = self.clock.work
        self.price: float = START_PRICE + ENTRY_PRICE * (form.A.nnz + form.A.rows + form.A.columns)
        self.rival: Rival | None = None  # until it is needed
        self.rival_work = 0  # up to its last turn; what it did ahead of that is not counted
        self.counting: Log = form.log  # that of the running loop; sifting's subproblems have their own

    def solve(self, guess: Guess) -> Solution:
        form = self.form
        try:
            return certified(SimplexDriver(form, guess, self).attempt, form.problem, form.settings, form.log)
        except Overtaken as end:
            return replace(end.solution, iterations=form.log.iteration)
        finally:
            if self.rival is not None:
                self.rival.cancel()
                self.rival = None
            self.clock.work += self.rival_work

    def drive(self, loop: Loop, log: Log) -> int:
        self.counting = log
        return super().drive(loop, log)

    def next_slice(self) -> int:
        spent = self.clock.work - self.work_at_start
        if self.threads > 1 and self.rival is None and spent >= RUN_AHEAD_FROM:
            # What is left of an iteration limit is known only when the turn comes.
            if not self.form.settings.is_chosen(Settings.iteration_limit):
                self.the_rival().run_ahead()
        while spent >= SHARE * self.price and self.reason_to_stop() == GO_ON:
            self.give_turn()
        return int(max(min(super().next_slice(), SHARE * self.price - spent), 1))

    def the_rival(self) -> "Rival":
        if self.rival is None:
            from qpsolve.sparse.rival import Rival

            self.rival = Rival(self.form, self)
        return self.rival

    def give_turn(self) -> None:
        log = self.form.log
        log.iteration = self.counting.iteration
        self.report(log)
        turn = self.the_rival().take_turn(log)
        self.price = turn.price
        self.rival_work = turn.work
        log.iteration += turn.iterations
        self.counting.iteration = log.iteration
        if turn.solution is not None:
            raise Overtaken(turn.solution)
        if turn.iterations:
            log.stage("The simplex method goes on.")
