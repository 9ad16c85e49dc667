"""The stored results are what the code gives, and the docs say what is stored."""

import pandas as pd
import pytest
from oracles import ROOT

import pdptw
from pdptw.study.table import TIES, outcome

RESULTS = ROOT / "data" / "results"


@pytest.mark.parametrize("folder, rows", [("ga-li-lim-100", 56), ("lns-li-lim", 354)])
def test_the_stored_routes_replay_to_the_stored_table(public, folder, rows):
    table = pd.read_csv(RESULTS / folder / "table.csv", index_col="instance")
    study = pdptw.read_benchmark(RESULTS / folder)
    assert len(table) == rows
    for name, row in table.iterrows():
        instance = pdptw.load(name)
        routes = pdptw.read_routes(RESULTS / folder / "solutions" / f"{name}.sol", instance)
        assert routes == study.routes(name) and pdptw.check(instance, routes) == []
        stored = row.vehicles, row.distance, row.duration, row.waiting
        assert tuple(pdptw.Solution(instance, routes).objective) == pytest.approx(stored, abs=1e-4)


def test_stored_rows_are_reproduced_exactly(public):
    names = ["lc103", "lr112", "lrc201"]
    stored = pdptw.read_benchmark(RESULTS / "ga-li-lim-100").runs.query("instance in @names")
    again = pdptw.benchmark(only=names, jobs=1).runs
    for column in "routes", "steps", "stopped":
        assert again[column].tolist() == stored[column].tolist()


def test_the_papers_figures_add_up_to_its_known_totals():
    table = pdptw.read_benchmark(RESULTS / "ga-li-lim-100").table
    assert (table.paper_vehicles.sum(), table.li_lim_vehicles.sum()) == (403, 405)
    assert table.paper_distance.sum() == pytest.approx(58071.14)
    outcomes = [
        outcome(
            (r.paper_vehicles, r.paper_distance), (r.best_vehicles, r.best_distance), TIES["paper"]
        )
        for r in table.itertuples()
    ]
    assert outcomes.count("tie") == 45


def test_the_ga_reaches_the_papers_level():
    table = pdptw.read_benchmark(RESULTS / "ga-li-lim-100").table
    assert table.vehicles.sum() <= 403 and (table.against_best == "tie").sum() >= 48
