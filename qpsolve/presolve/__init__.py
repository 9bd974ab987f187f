"""Presolve shrinks a problem, and postsolve restores its values, multipliers and basis.

`matrix` is the problem that the `rules` shrink, `postsolve` has the stack of their records, and `driver` runs
them in rounds. The rules cite these by author and year:

- Brearley, Mitra and Williams (1975), Analysis of mathematical programming problems prior to applying the
  simplex algorithm.
- Tomlin and Welch (1986), Finding duplicate rows in a linear programming model.
- Savelsbergh (1994), Preprocessing and probing techniques for mixed integer programming problems.
- Andersen and Andersen (1995), Presolving in linear programming.
- Gould and Toint (2004), Preprocessing for quadratic programming.
- Achterberg (2007), Constraint Integer Programming.
- Achterberg, Bixby, Gu, Rothberg and Weninger (2020), Presolve reductions in mixed integer programming.
"""
