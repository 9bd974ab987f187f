"""One job, in whichever process or thread runs it."""

import io
import math
from collections.abc import Callable

from qpsolve.cli.batch.jobs import Job, Outcome
from qpsolve.cli.exit_codes import DIFFERENT
from qpsolve.cli.request import Request
from qpsolve.formats.results import write_json
from qpsolve.text.errors import InputError, located


def run_job(job: Job, abandoned: Callable[[], bool] = lambda: False) -> Outcome:
    try:
        return solved(job, abandoned)
    except InputError as error:
        return job.failure("bad_input", str(error))
    except Exception as error:  # whatever it is, the other problems go on
        return job.failure("crashed", located(f"{type(error).__name__}: {error}", job.flags["file"]))


def solved(job: Job, abandoned: Callable[[], bool]) -> Outcome:
    messages: list[str] = []
    rules = job.rules
    request = Request(job.flags, warn=lambda text: messages.append(f"warning: {text}"))
    printout = io.StringIO() if rules.update or rules.out or job.flags["expect"] else None
    result = request.solve(printout, abandoned)
    request.write_files(result)
    if result.message:
        messages.append(located(result.message, job.flags["file"]))
    outcome = Outcome(
        name=job.name,
        file=job.flags["file"],
        status=result.status,
        exit_code=result.exit_code,
        objective=result.objective if math.isfinite(result.objective) else None,
        iterations=result.iterations,
        seconds=result.seconds,
        messages=messages,
    )
    if printout is not None and (rules.update or rules.out):
        outcome.texts["printout"] = printout.getvalue()
    if rules.out:
        document = io.StringIO()
        write_json(result, document, request.read_seconds)
        outcome.texts["json"] = document.getvalue()
    if rules.update:
        if not outcome.texts["printout"]:
            raise InputError("there is no printout to keep at Print Level 0", job.flags["file"])
        outcome.reference = "written"
        outcome.exit_code = 0
    elif printout is not None and job.flags["expect"]:
        comparison = request.compared(printout.getvalue(), result)
        outcome.reference = "matches" if comparison.matches else "differs"
        outcome.exit_code = 0 if comparison.matches else DIFFERENT
        notes = [f"note: {note}" for note in comparison.notes]
        outcome.messages = [*comparison.differences, *notes, *messages]
    return outcome
