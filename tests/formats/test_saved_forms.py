"""Every reader gives the clean file's result, however Windows, an editor or a spreadsheet saved it."""

import gzip
import re
from pathlib import Path

import pytest

import qpsolve
from qpsolve.model.matrices import dense
from qpsolve.options.settings import Settings
from tests.support import SAMPLES, write

MPS = (
    "NAME T\nROWS\n N cost\n G blé\nCOLUMNS\n café cost -3 blé 1\n thé cost 5 blé 2\nRHS\n b blé -6\nENDATA\n"
)
LP = "Minimize\n cost: -3 café + 5 thé\nSubject To\n blé: café + 2 thé >= -6\nEnd\n"
DATA = "E04MFF Example Program Data\n 2 1 :N and NCLIN, données\n -3 5\n 1 2\n 0 0 -6\n 3*1e25\n 0 0\n"
OPTIONS = "Begin réglages\n Cutoff = -2.5e1\n Print Level = 5\nEnd\n"
START = "café -1.5\nthé 2\n"
OBSERVATIONS = "café, thé, y\n1, 0, -1.5\n0, 1, 2\n"
HESSIAN = "%%MatrixMarket matrix coordinate real symmetric\n% données\n2 2 3\n1 1 2\n2 1 -1\n2 2 3\n"
PRINTOUT = (SAMPLES / "e04nff.r").read_text()


def plain_problem():
    return qpsolve.read(write("plain", MPS))


def as_problem(path):
    problem = qpsolve.read(path)
    return problem.c.tolist(), dense(problem.A).tolist(), problem.all_lower.tolist()


def as_options(path):
    options = qpsolve.read_options(path)
    return [options.value_of(option, None) for option in (Settings.cutoff, Settings.print_level)]


def as_start(path):
    return qpsolve.read_start(path, plain_problem()).x.tolist()


def as_observations(path):
    problem = qpsolve.read(write("plain", MPS), observations=path)
    return problem.factor.tolist(), problem.observations.tolist()


def as_hessian(path):
    return dense(qpsolve.read(write("plain", MPS), hessian=path).hessian).tolist()


def as_printout(path):
    comparison = qpsolve.compare(path, SAMPLES / "e04nff.r", log=True)
    return comparison.differences + comparison.notes


# Each reader's clean text, how it is read, and what that text says
READERS = {
    "mps": (MPS, as_problem, ([-3, 5], [[1, 2]], [0, 0, -6])),
    "lp": (LP, as_problem, ([-3, 5], [[1, 2]], [0, 0, -6])),
    "data": (DATA, as_problem, ([-3, 5], [[1, 2]], [0, 0, -6])),
    "options": (OPTIONS, as_options, [-25, 5]),
    "start": (START, as_start, [-1.5, 2]),
    "observations": (OBSERVATIONS, as_observations, ([[1, 0], [0, 1]], [-1.5, 2])),
    "hessian": (HESSIAN, as_hessian, [[2, -1], [-1, 3]]),
    "printout": (PRINTOUT, as_printout, []),
}
SAVED = {
    "utf-8": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: re.sub(" +", "\t", text.replace(", ", " ")),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "typographic minus": lambda text: re.sub(r"-(?=\d)", "\u2212", text),
    "ctrl-z": lambda text: text + "\x1a",
    "no last line end": str.rstrip,
    "trailing blanks": lambda text: text.replace("\n", "  \n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "title": lambda text: "Saved on Monday\n" + text,
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("reader", READERS)
def test_every_way_of_saving(reader, saved):
    text, read, meaning = READERS[reader]
    assert read(write("misleading.xlsx", SAVED[saved](text))) == meaning


@pytest.mark.parametrize("case", [str.upper, str.lower])
@pytest.mark.parametrize("reader", sorted(READERS.keys() - {"start"}))
def test_letter_case(reader, case):
    text, read, meaning = READERS[reader]
    assert read(write("f", case(text))) == meaning


def test_a_start_in_the_wrong_case_is_told_the_name():
    with pytest.raises(
        qpsolve.InputError, match="f:1: the problem has no variable 'CAFÉ'; did you mean 'café'"
    ):
        as_start(write("f", START.upper()))


@pytest.mark.parametrize("name", ["чай", "茶", "चाय", "شاي"])
def test_names_in_any_script(name):
    problem = qpsolve.read(write("p", MPS.replace("thé", name)))
    assert qpsolve.read_start(write("s", START.replace("thé", name)), problem).x.tolist() == [-1.5, 2]
    fit = qpsolve.read("p", observations=write("o", OBSERVATIONS.replace("thé", name)))
    with open("r", "w", encoding="utf-8") as file:
        assert qpsolve.solve(fit, printout=file).success
    renamed = write("other", Path("r").read_bytes().replace(name.encode(), b"tea"))
    assert f"variable '{name}'" in qpsolve.compare("r", renamed).differences[0]
