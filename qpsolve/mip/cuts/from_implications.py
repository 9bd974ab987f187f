"""The separators that work from the conflict graph and the implications that presolve has left."""

from qpsolve.mip.context import Context
from qpsolve.mip.cuts.clique import CliqueSeparator
from qpsolve.mip.cuts.implied_bounds import ImpliedBoundSeparator
from qpsolve.mip.domain.cliques import CliqueTable
from qpsolve.mip.parameters import CLIQUE_CUT_WORK
from qpsolve.mip.presolve.inequalities import Inequalities, RowCliques
from qpsolve.model.matrices import sparse

TABLE_WORK = 50  # for each entry of the problem


def implication_separators(context: Context) -> list[CliqueSeparator | ImpliedBoundSeparator]:
    """Those that have anything to work from. Each counts its own `work`, for the caller to charge."""
    problem, implications = context.reduction.with_implied_integers()
    entries = sparse(problem.A).nnz
    context.other_work += TABLE_WORK * entries
    separators: list[CliqueSeparator | ImpliedBoundSeparator] = []
    cliques = RowCliques(Inequalities(problem)).members.beside(implications.as_cliques(problem))
    if cliques.columns:
        separators.append(CliqueSeparator(CliqueTable(cliques), CLIQUE_CUT_WORK * entries))
    if len(on_others := implications[~implications.are_between_binaries(problem)]):
        separators.append(ImpliedBoundSeparator(on_others, context.domain))
    return separators
