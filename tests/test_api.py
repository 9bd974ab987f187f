import doctest
import shutil
from concurrent.futures import ThreadPoolExecutor

import qpsolve
from tests.support import ROOT, SAMPLES, convex_qp, planted_lp, printed


def test_the_examples_of_the_python_page():
    shutil.copytree(SAMPLES, "samples")
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").replace("```\n", "\n")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert outcome.attempted > 15 and not outcome.failed


def test_solves_in_threads_give_what_they_give_alone():
    def answer(job):
        result, printout, _ = printed(job[0], backend=job[1])
        return result.values.tobytes(), result.multipliers.tobytes(), printout

    problems = [
        planted_lp(1, 200, 150)[0],
        convex_qp(2, n=160, m=60)[0],
        convex_qp(3, n=60, m=40, rank=20)[0],
    ]
    jobs = [(problem, backend) for problem in problems for backend in ("dense", "sparse")]
    jobs += [(qpsolve.read(SAMPLES / "h02cef.qps"), "auto")]
    alone = list(map(answer, jobs))
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(answer, jobs * 4)) == alone * 4
