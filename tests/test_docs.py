"""What the README and the manual show can be run, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

from tests.support import ROOT, SAMPLES, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
README = PAGES[0].read_text(encoding="utf-8")


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture(autouse=True)
def samples(scratch_folder):
    shutil.copytree(SAMPLES, "samples")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>> " in text_of(page)], ids=lambda page: page.name
)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        text_of(page).replace("```\n", "\n"), {}, page.name, None, 0
    )
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("line", re.findall(r"^qpsolve (?:samples|batch).*", README, re.MULTILINE))
def test_commands_of_the_readme(line):
    stated = re.search(r"exit code (\d)", line)
    assert cli(*shlex.split(line, comments=True)[1:]).exit_code == (int(stated[1]) if stated else 0)


def test_the_model_of_the_readme():
    assert f"```lp\n{text_of(SAMPLES / 'workshop.lp')}```" in README
    command, output = re.search(r"\$ qpsolve (.*?)\n(.*?)```", README, re.DOTALL).groups()
    assert cli(*command.split()).stdout == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)
