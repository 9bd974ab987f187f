import pytest

from qpsolve import InputError, read, solve
from tests.support import write

PLAIN = "a,b,y\n1,0,1.5\n0,1,-2\n1,1,-0.5\n"
CONSTRAINTS = "ROWS\n N c\nCOLUMNS\n b c 0\n a c 0\nENDATA\n"


def observed(text, path=None, **keywords):
    return read(path, observations=write("o", text), **keywords)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "  "),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "My measurements,,\n,,\n" + PLAIN.replace("\n0", "\n,,\n\n0"),
        "Run 7\n" + PLAIN.replace("\n", ",\n"),
        PLAIN.replace("a,b", '"a", "b"').replace("1.5", '"1,5"').replace("-0.5", '"\u22120,5"'),
    ],
    ids=range(8),
)
def test_forms_of_one_table(text):
    problem = observed(text)
    assert problem.variable_names == ["a", "b"]
    assert solve(problem).x == pytest.approx([1.5, -2])


def test_columns_are_matched_to_the_variables_by_name():
    assert solve(observed(PLAIN, write("p", CONSTRAINTS))).x == pytest.approx([0, 0.5])


def test_the_response_may_be_named():
    problem = observed(PLAIN, response="a")
    assert problem.variable_names == ["b", "y"] and problem.observations.tolist() == [1, 0, 1]
    with_labels = observed("when,a,b,y\nMon,1,0,1\nTue,0,1,2\n", write("p", CONSTRAINTS), response="y")
    assert "'when'" in with_labels.origin.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("0,1,", "0,,"), "o:3: the cell in column 'b' is empty"),
        (PLAIN.replace("1,0,1.5", "n/a,n/a,1.5"), "o:2: the cell in column 'b' holds 'n/a'"),
        (PLAIN.replace("1,0,1.5", ",,1.5"), "o:2: the cell in column 'b' is empty"),
        (PLAIN.replace("-2", "nan"), "o:3: the cell in column 'y' holds 'nan'"),
        (PLAIN.replace("-0.5", "-0,5"), "o:4: this row has 4 cells"),
        (PLAIN.replace("1.5", '"1,500"'), "o:2: the comma in '1,500' is ambiguous"),
        (PLAIN.replace("a,b", "a,a"), "o:1: two columns are named 'a'"),
        (PLAIN.replace("a,b", "aa,b"), "no column for the variable 'a'; did you mean 'aa'"),
        (PLAIN.removeprefix("a,b,y\n"), "o:1: the first row must name the columns"),
        ("a,b,y,z\n1,2,3,4\n", "see --response"),
        ("a,b,y\n", "no rows of numbers"),
    ],
    ids=range(11),
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=message):
        observed(text, write("p", CONSTRAINTS))
