from pathlib import Path

import pytest

import qpsolve
from qpsolve.options import reference
from qpsolve.options.routines import ROUTINES
from qpsolve.options.settings import Settings
from qpsolve.options.statements import as_options
from qpsolve.options.values import Sizes
from tests.support import DIET, ROOT, printed, write


def settings_for(options, routine="e04nkf"):
    return Settings(
        ROUTINES[routine],
        ROUTINES[routine].policy,
        Sizes(20, 10),
        as_options(options).interpreted(routine)[0],
    )


def test_text_outside_the_block_is_ignored():
    path = Path(write("o", "A title\nBEGIN my options\n* a comment\n\n Print Level 5\nend\nItns 3\n"))
    settings = settings_for(path)
    assert (settings.print_level, settings.iteration_limit) == (5, 150)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nPrint Level 5\n", "o:2: there is no Begin"),
        ("\nBegin\nPrint Level 5\n", "o:2: this Begin has no End"),
        ("Begin\nEnd\nBegin\nItns 1\nEnd\n", "o:3: a second Begin"),
        ("Begin\n\nPrnt Level 5\nEnd\n", "o:3: unknown keyword 'Prnt Level'; did you mean 'Print Level'"),
    ],
)
def test_errors_name_their_line(text, message):
    with pytest.raises(qpsolve.InputError, match=message):
        settings_for(Path(write("o", text)))


def test_the_sparse_manuals_defaults():
    s = settings_for(None)
    assert (s.check_frequency, s.crash_option, s.crash_tolerance, s.expand_frequency) == (60, 2, 0.1, 10000)
    assert (s.factorization_frequency, s.feasibility_tolerance, s.optimality_tolerance) == (100, 1e-6, 1e-6)
    assert (s.lu_factor_tolerance, s.lu_update_tolerance, s.partial_price) == (100, 10, 10)
    assert (s.scale_option, s.scale_tolerance, s.print_level, s.monitoring_file) == (2, 0.9, 10, -1)
    assert s.pivot_tolerance == s.lu_singularity_tolerance == pytest.approx(1.11e-16**0.67, rel=1e-3)
    assert settings_for(["Infinite Bound Size 1e25"]).infinite_step == 1e25


def test_a_value_out_of_range_warns_and_falls_back():
    settings = settings_for(Path(write("o", "Begin\nScale Option 3\nEnd\n")))
    assert settings.scale_option == 2
    assert list(settings.warnings({})) == [
        "o:2: Scale Option = 3 is out of range ([0, 2]); the default 2 is used"
    ]


def test_defaults_forgets_earlier_options():
    settings = settings_for(["Itns 3", "Defaults", "Print 1"])
    assert (settings.iteration_limit, settings.print_level) == (150, 1)


def test_a_mapping_takes_python_values():
    settings = settings_for({"iteration_limit": 4, "Maximize": True, "Cold Start": False})
    assert (settings.iteration_limit, settings.maximize, settings.warm_start) == (4, True, True)


def test_the_echo():
    options = qpsolve.read_options(write("o", "Begin  x\n Itns 40\nNolist\nPrint 1\nList\nEnd\n"))
    options += ["Scale Opt 0"]
    text = printed(qpsolve.read(DIET), options, routine="e04nkf")[1]
    assert text.startswith(
        "\n\n OPTIONS file\n ------------\n\n      Begin  x\n       Itns 40\n      List\n      End\n"
        "\n\n Calls to E04NMF\n ---------------\n\n      Scale Opt 0\n\n *** E04NKF\n"
    )


def test_nolist_on_the_first_line_stops_the_whole_echo():
    options = qpsolve.read_options(write("o", "Begin\nNolist\nItns 40\nEnd\n"))
    assert printed(qpsolve.read(DIET), options, routine="e04nkf")[1].startswith("\n *** E04NKF")


def test_the_reference_page_is_current():
    assert (ROOT / "docs" / "options.md").read_text(encoding="utf-8") == reference.markdown(), (
        "run `make docs`"
    )
