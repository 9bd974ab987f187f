"""Reading an MPS file in whichever layout it has."""

from qpsolve.formats.mps.assembly import Assembly
from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.sections import Sections
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError
from qpsolve.text.source import Source

LAYOUTS = ("free", "fixed")


def read_mps(source: Source, dialect: Dialect) -> Problem:
    """Try the free layout and then the fixed. If both fail, the one that got further knows why."""
    dialect.check()
    errors = []
    layouts = (dialect.mps_format,) if dialect.mps_format in LAYOUTS else LAYOUTS
    for layout in layouts:
        sections = Sections(source, fixed=layout == "fixed")
        try:
            sections.read()
        except InputError as error:
            errors.append(error)
        else:
            return Assembly(sections, dialect).problem()
    raise max(errors, key=lambda error: error.line)
