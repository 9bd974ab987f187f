import pytest

from qpsolve import InputError
from qpsolve.options.keywords import interpret
from qpsolve.options.settings import OPTIONS, Settings


@pytest.mark.parametrize(
    ("line", "option", "value"),
    [
        ("Print Level = 5", Settings.print_level, 5),
        ("PRINT  LEVEL=5 * quiet", Settings.print_level, 5),
        ("printlevel 5", Settings.print_level, 5),
        ("Print 5", Settings.print_level, 5),
        ("Feas Tol 1.0D-8", Settings.feasibility_tolerance, 1e-8),
        ("Itns 1e3", Settings.iteration_limit, 1000),
        ("Iters = 7", Settings.iteration_limit, 7),
        ("iter 7", Settings.iteration_limit, 7),
        ("Crash Tolerance .5", Settings.crash_tolerance, 0.5),
        ("Minimum Sum = Y", Settings.minimum_sum, True),
        ("Optimality Phase Iteration Limit 9", Settings.iteration_limit, 9),
        ("LU Fac 2", Settings.lu_factor_tolerance, 2.0),
        ("Infinite Bound 1e9", Settings.infinite_bound, 1e9),
        ("Max", Settings.maximize, True),
        ("minimise", Settings.maximize, False),
        ("Warm", Settings.warm_start, True),
    ],
)
def test_spellings(line, option, value):
    assert interpret(line, "e04nkf") == (option, value)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Crash 1", "ambiguous: it could be Crash Option or Crash Tolerance"),
        (
            "Fesibility Tolerance 1e-3",
            "unknown keyword 'Fesibility Tolerance'; did you mean 'Feasibility Tol",
        ),
        ("max iter 5", "unknown keyword 'max iter'; did you mean 'Iteration Limit'"),
        ("explain Yes", "unknown keyword 'explain'; `qpsolve options` lists them"),
        ("Print Level", "needs a value"),
        ("Print Level = high", "'high' of Print Level is not a number"),
        ("Print Level = 2.5", "whole number"),
        ("Print Level = 1 2", "takes one value"),
        ("Scale Tolerance = 0,5", "decimal point"),
        ("Maximize = 1", "takes no value"),
    ],
)
def test_mistakes(line, message):
    with pytest.raises(InputError, match=message):
        interpret(line, "e04nkf")


@pytest.mark.parametrize("option", OPTIONS, ids=lambda option: option.name)
def test_every_phrase_reaches_its_own_option(option):
    value = "" if option.switches else next(iter(option.kind)) if isinstance(option.kind, dict) else 1
    for routine in option.rules:
        assert all(interpret(f"{phrase} {value}", routine)[0] is option for phrase in option.phrases)
