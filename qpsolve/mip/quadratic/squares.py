"""A Hessian as a sum of squares:  ½ xᵀHx ≥ ½ Σ d_j x_j² + ½ ‖Rx‖² - loss,  with equality but for rounding.

Each connected block of H is split by itself. A single variable is a square as it stands. A larger block
gives as much of its diagonal as it can spare to the variables whose own squares have a tighter relaxation:
those that are switched off, and the integers. The rest gets a pivoted Cholesky factor.

Frangioni and Gentile (2007), SDP diagonalizations and perspective cuts for a class of nonseparable MIQP.
"""

import math
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints, floats, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense.pivoted import pivoted_cholesky
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.components import component_labels

LEAST_EIGENVALUE = 1e-4  # of a block with a unit diagonal, below which it has no diagonal to spare
LARGEST_RESIDUAL = 1e-11  # of a factor of such a block; a larger one is not rounding, but lack of convexity
NEGLIGIBLE = 1e-3  # a share of the diagonal that is not worth a square
TINY_BLOCK = 4  # variables; such blocks come in crowds, and get an even diagonal without Newton steps
BARRIER_WEIGHTS = 0.1, 0.02, 0.004  # in turn, on the logarithms that keep the rest definite
NEWTON_STEPS = 8  # for each
CENTRED = 0.5  # a Newton decrement


class Squares(NamedTuple):
    diagonal: Floats  # d
    factor: SparseMatrix  # R
    loss: float


def blocks_of(H: SparseMatrix) -> list[Ints]:
    """The variables of each connected block that has more than one."""
    columns = H.entry_columns()
    is_off_diagonal = H.indices != columns
    label = component_labels(H.rows, H.indices[is_off_diagonal], columns[is_off_diagonal])
    coupled = np.flatnonzero(np.bincount(label)[label] > 1)
    coupled = coupled[np.argsort(label[coupled], kind="stable")]
    return np.split(coupled, np.flatnonzero(np.diff(label[coupled])) + 1) if len(coupled) else []


def as_squares(H: SparseMatrix, blocks: list[Ints], is_favoured: Mask, reach: Floats) -> Squares | None:
    """For |x| ≤ reach. None if H is not convex, or the rounding in a factor has no bound."""
    diagonal = H.diagonal()
    loss = 0.0
    count = 0
    if (diagonal < 0).any():
        return None
    rows = [ints(0)]
    columns = [ints(0)]
    values = [floats(0)]
    for block in blocks:
        checkpoint()
        if not diagonal[block].all():
            return None
        array, scales = scaled_block(H, block)
        spared, R, deficit = split(array, is_favoured[block])
        if deficit.max() > LARGEST_RESIDUAL * len(block):
            return None
        loss += float(deficit[deficit > 0] @ np.square((scales * reach[block])[deficit > 0]))
        diagonal[block] = spared * scales**2
        i, j = np.nonzero(R)
        rows.append(as_ints(count + i))
        columns.append(block[j])
        values.append(R[i, j] * scales[j])
        count += len(R)
    entries = np.concatenate(rows), np.concatenate(columns), np.concatenate(values)
    factor = SparseMatrix.from_entries((count, H.rows), *entries)
    return Squares(diagonal, factor, loss) if np.isfinite(loss) else None


def scaled_block(H: SparseMatrix, block: Ints) -> tuple[Floats, Floats]:
    """With its positive diagonal brought near 1, and the powers of two that divide it on each side."""
    array = np.zeros((len(block), len(block)))
    for k, j in enumerate(block.tolist()):
        entries = slice(H.indptr[j], H.indptr[j + 1])
        array[np.searchsorted(block, H.indices[entries]), k] = H.data[entries]
    scales = np.exp2(np.rint(np.log2(np.diagonal(array)) / 2))
    return array / scales / scales[:, None], scales


def even_diagonal(H: SparseMatrix, block: Ints) -> Floats:
    """A diagonal that the block can spare, found without the Newton steps of `spare_diagonal`."""
    array, scales = scaled_block(H, block)
    least = np.linalg.eigvalsh(array)[0]
    return scales**2 * (least if least > LEAST_EIGENVALUE else 0.0)


def split(H: Floats, is_favoured: Mask) -> tuple[Floats, Floats, Floats]:
    """d, R and e such that H - diag(d) - RᵀR + diag(e) is semidefinite, for a diagonal of about 1.

    A definite block keeps back a margin for the factor's rounding, so that e is zero.
    """
    size = len(H)
    margin = 8 * EPS * size * (size + 2) * np.eye(size)
    spared = spare_diagonal(H, is_favoured)
    rest = H - np.diag(spared)
    pivoted, order = pivoted_cholesky(rest - margin if is_definite(rest - 2 * margin) else rest)
    R = pivoted[:, np.argsort(order)]
    residual = rest - R.T @ R
    rounding = EPS * ((len(R) + 2) * np.abs(R).T @ np.abs(R) + 2 * np.abs(H))
    off_diagonal = np.abs(residual - np.diag(np.diagonal(residual)))
    radii = (np.maximum(off_diagonal, off_diagonal.T) + rounding).sum(axis=0)  # Gershgorin's
    return spared, R, np.maximum(radii - np.diagonal(residual), 0.0)


def spare_diagonal(H: Floats, is_favoured: Mask) -> Floats:
    """About the largest sum of d ≥ 0, on the favoured variables, that leaves H - diag(d) definite.

    Damped Newton steps on Σ d + μ (log det (H - diag(d)) + Σ log d) cannot leave that region.
    """
    d, chosen = floats(len(H)), np.flatnonzero(is_favoured)
    if not len(chosen) or (least := np.linalg.eigvalsh(H)[0]) <= LEAST_EIGENVALUE:
        return d
    if len(H) <= TINY_BLOCK:
        return is_favoured * least * (1 - NEGLIGIBLE)
    d[chosen] = least / 2
    for weight in BARRIER_WEIGHTS:
        for _ in range(NEWTON_STEPS):
            checkpoint()
            inverse = np.linalg.inv(H - np.diag(d))[np.ix_(chosen, chosen)]
            gradient = 1 / weight - np.diagonal(inverse) + 1 / d[chosen]
            step = np.linalg.solve(inverse**2 + np.diag(d[chosen] ** -2), gradient)
            decrement = math.sqrt(max(float(gradient @ step), 0.0))
            d[chosen] += longest_step(H, d, chosen, step, decrement) * step
            if decrement < CENTRED:
                break
    return np.where(d > NEGLIGIBLE, d, 0.0)


def longest_step(H: Floats, d: Floats, chosen: Ints, step: Floats, decrement: float) -> float:
    """Half of a length that stays inside, if that is more than the damped one."""
    damped, length = 1 / (1 + decrement), 2.0
    while length > 2 * damped:
        trial = d.copy()
        trial[chosen] += length * step
        if (trial[chosen] > 0).all() and is_definite(H - np.diag(trial)):
            return length / 2
        length /= 2
    return damped


def is_definite(H: Floats) -> bool:
    try:
        np.linalg.cholesky(H)
    except np.linalg.LinAlgError:
        return False
    return True
