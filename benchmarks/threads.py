"""Two threads against one, and whether the printout is the same: python -m benchmarks.threads PATH..."""

import hashlib
import io
import sys
from pathlib import Path

import qpsolve
from benchmarks.measure import in_new_process, problem_files, shifted_mean

LONG = 2.0  # seconds on one thread, from which a problem counts


def measured(file: Path, threads: int) -> tuple[float, str]:
    printout = io.StringIO()
    result = qpsolve.solve(qpsolve.read(file), ["Nolist", f"Threads = {threads}"], printout=printout)
    return result.seconds, hashlib.sha256(printout.getvalue().encode()).hexdigest()


def main() -> None:
    gains = []
    for file in problem_files(map(Path, sys.argv[1:])):
        (alone, printed), (shared, printed_again) = (in_new_process(measured, file, n) for n in (1, 2))
        verdict = "the same" if printed == printed_again else "DIFFERENT"
        print(f"{file.name.split('.')[0][-23:]:24}{alone:8.2f}{shared:8.2f}  {verdict}", flush=True)
        if alone > LONG:
            gains.append(alone / shared)
    if gains:
        print(f"the {len(gains)} that take over {LONG:g} s are {shifted_mean(gains, 0):.2f} times as fast")


if __name__ == "__main__":
    main()
