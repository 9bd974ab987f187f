"""A batch's outcomes as a table, CSV, JSON or JUnit XML."""

import csv
import json
from collections.abc import Sequence
from typing import TextIO

from qpsolve.cli.batch.jobs import Outcome
from qpsolve.cli.console import complain
from qpsolve.cli.request import opened
from qpsolve.cli.tables import show_table
from qpsolve.text.errors import counted, printable

FORMAT = 1  # the version of the JSON summary
FIELDS = "name file status exit_code objective iterations seconds reference messages".split()
JUNIT_TAGS = {"bad_input": "error", "crashed": "error", "interrupted": "skipped"}  # otherwise a failure
MOST_MESSAGES = 10  # for one problem on the terminal; the summary files have them all


def as_text_cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str | list):
        return value
    text = printable(value if isinstance(value, str) else "; ".join(value))
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_csv(outcomes: Sequence[Outcome], file: TextIO) -> None:
    writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    file.write(",".join(FIELDS) + "\n")
    writer.writerows([as_text_cell(getattr(outcome, name)) for name in FIELDS] for outcome in outcomes)


def write_json(outcomes: Sequence[Outcome], file: TextIO) -> None:
    problems = [{name: getattr(outcome, name) for name in FIELDS} for outcome in outcomes]
    json.dump({"format": FORMAT, "problems": problems}, file, indent=1, allow_nan=False)
    file.write("\n")


def write_junit(outcomes: Sequence[Outcome], file: TextIO) -> None:
    from xml.etree import ElementTree

    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="qpsolve", tests=str(len(outcomes)))
    for outcome in outcomes:
        attributes = {
            "classname": "qpsolve",
            "name": printable(outcome.name),
            "time": f"{outcome.seconds:.6f}",
        }
        case = ElementTree.SubElement(suite, "testcase", attributes)
        text = "\n".join(map(printable, outcome.messages))
        if outcome.exit_code:
            tag = JUNIT_TAGS.get(outcome.status, "failure")
            summary = "differs from its reference" if outcome.reference == "differs" else outcome.status
            ElementTree.SubElement(case, tag, message=summary).text = text
        elif text:
            ElementTree.SubElement(case, "system-out").text = text
    for attribute, tag in ("failures", "failure"), ("errors", "error"), ("skipped", "skipped"):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    suite.set("time", f"{sum(outcome.seconds for outcome in outcomes):.6f}")
    ElementTree.indent(root)
    file.write('<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n")


WRITERS = {"csv": write_csv, "json": write_json, "junit": write_junit}


def write_summary(kind: str, outcomes: Sequence[Outcome], path: str) -> None:
    with opened(path) as file:
        assert file is not None
        WRITERS[kind](outcomes, file)


def show(outcomes: Sequence[Outcome], with_table: bool) -> None:
    for outcome in outcomes:
        for message in outcome.messages[:MOST_MESSAGES]:
            complain(printable(f"{outcome.name}: {message}"))
        if len(outcome.messages) > MOST_MESSAGES:
            complain(printable(f"{outcome.name}: and {len(outcome.messages) - MOST_MESSAGES} more"))
    if not with_table:
        return
    failed = [outcome.exit_code != 0 for outcome in outcomes]
    headings = ["Problem", "Status", "Objective", "Iterations", "Seconds"]
    if any(outcome.reference for outcome in outcomes):
        headings.append("Reference")
    show_table(headings, [cells(outcome)[: len(headings)] for outcome in outcomes], failed)
    print(f"\n{counted(len(outcomes), 'problem')}: {failed.count(False)} passed, {sum(failed)} did not.")


def cells(outcome: Outcome) -> list[str]:
    objective = "" if outcome.objective is None else f"{outcome.objective:.10g}"
    work = ("", "") if outcome.iterations is None else (str(outcome.iterations), f"{outcome.seconds:.3f}")
    return [outcome.name, outcome.status, objective, *work, outcome.reference]
