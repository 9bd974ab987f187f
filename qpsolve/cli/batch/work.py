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
    request, rules = Request(job.flags, lambda text: messages.append(f"warning: {text}")), job.rules
    printout = io.StringIO() if rules.update or rules.out or job.flags["expect"] else None
    result = request.solve(printout, abandoned)
    request.write_files(result)
    if result.message:
        messages.append(located(result.message, job.flags["file"]))
    outcome = Outcome(job.name, job.flags["file"], result.status, result.exit_code, messages=messages)
    outcome.objective = result.objective if math.isfinite(result.objective) else None
    outcome.iterations, outcome.seconds = result.iterations, result.seconds
    if printout is not None and (rules.update or rules.out):
        outcome.texts["printout"] = printout.getvalue()
    if rules.out:
        document = io.StringIO()
        write_json(result, document, request.read_seconds)
        outcome.texts["json"] = document.getvalue()
    if rules.update:
        if not outcome.texts["printout"]:
            raise InputError("there is no printout to keep at Print Level 0", job.flags["file"])
        outcome.reference, outcome.exit_code = "written", 0
    elif printout is not None and job.flags["expect"]:
        comparison = request.compared(printout.getvalue(), result)
        outcome.reference, outcome.exit_code = (
            ("matches", 0) if comparison.matches else ("differs", DIFFERENT)
        )
        outcome.messages[:0] = comparison.differences + [f"note: {note}" for note in comparison.notes]
    return outcome
