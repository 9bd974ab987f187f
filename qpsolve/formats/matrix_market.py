"""A Hessian in Matrix Market form: coordinate or array, symmetric or general.

Boisvert, Pozo and Remington (1996), The Matrix Market exchange formats: initial design.
"""

import math

import numpy as np

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import asymmetry
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.numbers import parse_number, why_not_a_number
from qpsolve.text.source import Source

BANNER = "%%MatrixMarket matrix coordinate real symmetric"
BANNER_LINES = 6  # among which the banner is sought, since a title may come first
# The choices for each of the banner's words
KINDS = ("matrix",), ("coordinate", "array"), ("real", "double", "integer"), ("symmetric", "general")

Line = tuple[int, list[str]]  # its number and its words


class MatrixFile:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        lines = [(k, words) for k, text in enumerate(source.lines(), 1) if (words := text.split())]
        first_words = [words[0].lower() for _, words in lines[:BANNER_LINES]]
        if "%%matrixmarket" not in first_words:
            raise InputError(f"this is not a Matrix Market file, which begins like '{BANNER}'", self.file, 1)
        start = first_words.index("%%matrixmarket")
        line, banner = lines[start]
        kind = [word.lower() for word in banner[1:]]
        if len(kind) != len(KINDS) or any(word not in words for word, words in zip(kind, KINDS, strict=True)):
            cause = f"a Hessian must be a real matrix, symmetric or general, not {quoted(' '.join(kind))}"
            raise InputError(cause, self.file, line)
        self.is_array = "array" in kind  # every entry is listed, by columns and without indices
        self.is_triangle = "symmetric" in kind  # each pair of entries is listed once
        self.lines = [(k, words) for k, words in lines[start:] if words[0][0] != "%"]
        if not self.lines:
            raise InputError("the line with the matrix's size is missing", self.file, line)

    def numbers(self, line: Line, count: int, integers: int = 0, size: int | None = None) -> list[float]:
        """The first `integers` of them are sizes, or indices into a matrix of this `size`."""
        minimum, maximum = (0, math.inf) if size is None else (1, size)
        number, words = line
        if len(words) != count:
            raise InputError(f"expected {count} numbers, not {quoted(' '.join(words))}", self.file, number)
        values = []
        for k, word in enumerate(words):
            value = parse_number(word)
            if value is None or math.isinf(value):
                cause = why_not_a_number(word) if value is None else "is infinite"
                raise InputError(f"{quoted(word)} {cause}", self.file, number)
            if k < integers and (value != int(value) or not minimum <= value <= maximum):
                allowed = "" if size is None else f" from 1 to {size}"
                raise InputError(f"{quoted(word)} must be a whole number{allowed}", self.file, number)
            values.append(value)
        return values

    def hessian(self, n: int, wanted: int) -> SparseMatrix:
        """It must have the wanted size, and becomes the leading block of an n by n matrix."""
        head, *body = self.lines
        size, columns, *declared = map(int, self.numbers(head, count=2 if self.is_array else 3, integers=3))
        if not size == columns == wanted:
            cause = f"the Hessian must be {wanted} by {wanted}, not {size} by {columns}"
            raise InputError(cause, self.file, head[0])
        in_full = size * (size + 1) // 2 if self.is_triangle else size * size
        count = in_full if self.is_array else declared[0]
        if len(body) != count:
            line = body[count][0] if len(body) > count else self.lines[-1][0]
            raise InputError(f"there should be {count} entries, but there are {len(body)}", self.file, line)
        if self.is_array:
            j, i = np.triu_indices(size) if self.is_triangle else np.divmod(np.arange(count), size)
            values = np.array([self.numbers(line, count=1)[0] for line in body])
        else:
            entries = [self.numbers(line, count=3, integers=2, size=size) for line in body]
            table = np.array(entries).reshape(-1, 3)
            i, j = table[:, 0].astype(int) - 1, table[:, 1].astype(int) - 1
            values = table[:, 2]
        if self.is_triangle:
            off = i != j
            i, j = np.r_[i, j[off]], np.r_[j, i[off]]
            values = np.r_[values, values[off]]
        H, repeats = SparseMatrix.counting_repeats((n, n), i, j, values)
        if repeats:
            cause = "an entry is given twice; a symmetric file holds each pair once"
            raise InputError(cause, self.file, repeated_line(body, self.is_triangle))
        if place := asymmetry(H):
            cause = f"the matrix is not symmetric in row {place[0] + 1} and column {place[1] + 1}"
            raise InputError(f"{cause}; for one triangle, declare it symmetric", self.file, head[0])
        return H


def repeated_line(body: list[Line], unordered: bool) -> int:
    seen = set()
    for line, words in body:
        pair = [parse_number(word) or 0 for word in words[:2]]
        key = tuple(sorted(pair) if unordered else pair)
        if key in seen:
            return line
        seen.add(key)
    return 0


def with_hessian(problem: Problem, source: Source, leading: int | None) -> Problem:
    """`leading` is a data file's NCOLH."""
    if problem.kind in ("QP", "LS") or leading == 0:
        cause = "has NCOLH = 0" if leading == 0 else "already has a quadratic objective"
        raise InputError(f"the problem {cause}, so it cannot take this Hessian", source.name)
    H = MatrixFile(source).hessian(problem.n, leading or problem.n)
    origin = problem.origin._replace(warnings=problem.origin.warnings + source.warnings)
    return problem.replaced(hessian=H if H.nnz else None, origin=origin)
