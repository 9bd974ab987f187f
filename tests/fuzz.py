"""Damages sample files at random. A reader may accept or refuse each one, but never crash, warn or hang.

For a long run on the bounds-checked build, after `make test-checked`:

    PYTHONPATH=build/checked/lib:. .venv/bin/python -P -m tests.fuzz READER CPU_SECONDS
"""

import functools
import io
import itertools
import json
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

import qpsolve
from qpsolve.formats.results import write_json
from qpsolve.options.routines import ROUTINES

SAMPLES = Path(__file__).parents[1] / "samples"
WORDS = [
    *"0 -1 1e308 1e999 -1e-999 nan inf 99999999999 2147483648 1D+ 7*1 0*0 99999999*0 null true".split(),
    *"'MARKER' 'INTORG' RANGES BOUNDS QMATRIX OBJSENSE ENDATA FR BV End Begin None".split(),
    *"<= >= = -> : :: ^ \\ ( ) st bin semi free S1 S2 SOS IF SC 'SOSORG' 'SOSEND' e 1e".split(),
    *".-+*$'\",;=/{[]²٣πß\u2212\t\n\r\0\x1b\x0c\x85\ufeff",
    *(run * 5000 for run in [*"9x [", "9 "]),
]
DENSE_DATA = (
    b"E04NFF Example Program Data\n2 1\n1 2\n1 1\n0 0 1\n2*5 9\n0 0\n2 0\n0 2\nBegin\n Itns = 9\nEnd\n"
)
LEAST_SQUARES_DATA = b"E04NCF Example Program Data\n2 2 1\n1 0\n0 1\n1 2\n1 1\n0 0 1\n5 5 9\n0 0\n"
DISCRETE_MPS = b"""NAME D\nROWS\n N c\n G r\nCOLUMNS\n S2 m 'MARKER' 'SOSORG'\n x c 1 r 1\n y r 2
 m 'MARKER' 'SOSEND'\n b c 1\nBOUNDS\n SC B x 4\n SI B y\n BV B b\nSOS\n S1 SOS s 1\n s x 1\n y 2
INDICATORS\n IF r b 1\nENDATA\n"""
DISCRETE_LP = b"""\\Problem name: D\nmax\n o: 2e1x - y[1,-2] + [ - x^2 + 2 x * end ] / 2 + 5\ns.t.
 2r: b = 1 -> x + end <= 4
 -1 <= x - bin <= 5\nLazy Constraints\n 3 >= x\nBounds\n -inf <= x <= 4\n end free\n bin = 1
Generals\nbin\nend
Binaries\n b\nSemi-Continuous\n x\nSOS\n s: S2:: x:1 b:2 end:3\n S1:: x:1\nEnd\n"""
SOLUTIONS = [
    b"Model status\nOptimal\n\n# Primal solution values\nFeasible\n# Columns 2\nX1 1\nX2 2\n# Rows 0\n",
    b"Columns\n Index Status Lower Upper Primal Dual Name\n 0 BS 0 inf 1 0 X1\nRows\n",
    b"objective value: 1\nX1 1 (obj:0)\nX2 2 (obj:1)\n",
    b"Optimal - objective value 1\n 0 X1 1 0\n** 1 X2 2 0\n",
]


def contents(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(SAMPLES.glob(pattern))]


@functools.cache
def sample(name):
    return qpsolve.read(SAMPLES / name)


def read_data(path):
    sparse = b"H02CE" in Path(path).read_bytes()[:20]
    qpsolve.read(path, hessian=SAMPLES / "h02cef-data.mtx" if sparse else None)


def in_lp_format():
    texts = [DISCRETE_LP] * 3
    for name in "diet.mps", "e04nff.qps", "h02cef.qps":
        qpsolve.write(sample(name), text := io.StringIO(), "lp")
        texts.append(text.getvalue().encode())
    return texts


def read_options(path):
    options = qpsolve.read_options(path)
    for routine in None, *ROUTINES:
        options.interpreted(routine)
    qpsolve.solve(sample("diet.mps"), options + "Monitoring File = -1")


def starts():
    result = io.StringIO()
    write_json(qpsolve.solve(sample("e04nff.qps")), result)
    return [
        *contents("e04nff.start"),
        *SOLUTIONS,
        json.dumps(json.loads(result.getvalue()) | {"seconds": 0}).encode(),
    ]


# Each reader's seeds, and how it is called
READERS = {
    "mps": (lambda: [*contents("*.mps", "*.qps"), DISCRETE_MPS, DISCRETE_MPS], qpsolve.read),
    "lp": (in_lp_format, qpsolve.read),
    "options": (lambda: contents("*.opt"), read_options),
    "data": (lambda: [*contents("*.d"), DENSE_DATA, LEAST_SQUARES_DATA], read_data),
    "start": (starts, lambda path: qpsolve.read_start(path, sample("e04nff.qps"))),
    "observations": (lambda: contents("*.csv"), lambda path: qpsolve.read(observations=path)),
    "hessian": (
        lambda: contents("*.mtx"),
        lambda path: qpsolve.read(SAMPLES / "h02cef-data.d", hessian=path),
    ),
    "printout": (lambda: contents("*.r"), lambda path: qpsolve.compare(path, SAMPLES / "e04nkf.r", log=True)),
}


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        parts = re.split(rng.choice([rb"(?<=\n)", rb"([\s,:]+)", rb"([\s,:]+)"]), text)
        one, other, word = rng.randrange(len(parts)), rng.choice(parts), rng.choice(WORDS).encode()
        cut = rng.randrange(len(parts[one]) + 1)
        head, tail = parts[one][:cut], parts[one][cut:]
        parts[one] = rng.choice(
            [b"", other, word, word, head + word + tail, head + rng.randbytes(1) + tail[1:], parts[one] * 2]
        )
        text = b"".join(parts[: one + 1] if rng.random() < 0.03 else parts)
    return text


def trials(reader, path, seed=0):
    """Yield whether each damaged file was accepted."""
    (seeds, read), rng = READERS[reader], random.Random(seed)
    for text in itertools.cycle(seeds()):
        Path(path).write_bytes(damaged(text, rng))
        try:
            read(path)
            yield True
        except qpsolve.InputError as error:
            assert str(error).isprintable() and len(str(error)) < 5000
            yield False


def main(reader, seconds):
    warnings.simplefilter("error")
    sys.unraisablehook = lambda failure: print("a bounds check failed:", failure.exc_value, failure.object)
    path = Path(tempfile.mkdtemp(prefix=f"fuzz-{reader}-"), "input")
    count, slowest, places = 0, 0.0, set()
    while (began := time.process_time()) < float(seconds):
        try:
            for _ in itertools.islice(trials(reader, path, time.time_ns()), 500):
                count += 1
                slowest, began = max(slowest, time.process_time() - began), time.process_time()
        except Exception as error:
            if (place := traceback.extract_tb(error.__traceback__)[-1][:2]) not in places:
                places.add(place)
                kept = path.rename(path.with_name(f"finding-{len(places)}"))
                print(kept, place, repr(error)[:200], flush=True)
    print(f"{reader}: {count} files, {len(places)} findings, slowest {slowest:.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
