"""Dolan and Moré's performance profile: the share of problems solved within a factor of the best time."""

from pathlib import Path

import numpy as np

WIDEST = 128  # the largest factor that is shown
STYLES = "-", "--", "-.", ":"


def draw_profile(seconds: dict[str, list[float]], title: str, path: Path) -> None:
    """Each solver has a time for each problem, which is infinite if it was not solved."""
    import matplotlib
    from matplotlib.figure import Figure

    times = np.array(list(seconds.values()))
    with np.errstate(invalid="ignore"):
        ratios = times / times.min(axis=0)
    figure = Figure(figsize=(6, 3.2), layout="constrained")
    axes = figure.subplots()
    for k, (solver, own) in enumerate(zip(seconds, ratios, strict=True)):
        factors = np.unique([1, *own[own < WIDEST], WIDEST])
        shares = [100 * np.mean(own <= factor) for factor in factors]
        axes.step(factors, shares, STYLES[k % len(STYLES)], where="post", label=solver)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(1, WIDEST), ylim=(0, 102), title=f"{title}, {times.shape[1]} problems")
    axes.set(xlabel="Time, as a multiple of the fastest solver's", ylabel="Solved, %")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "profile"}):
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
