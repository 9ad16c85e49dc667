"""The stored results are what the code gives, and the docs say what is stored."""

import json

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


@pytest.mark.parametrize("folder", ["ga-li-lim-100", "lns-li-lim"])
def test_the_stored_gaps_and_verdicts_are_those_against_the_best_known_values(folder):
    known = pd.read_csv(ROOT / "data" / "li-lim-best-known.csv", index_col="instance")
    assert known.distance["lrc2_2_7"] == 3010.68
    assert known.distance[known["size"] == 200].sum() == pytest.approx(183_720.11, abs=0.05)
    stored = pd.read_csv(RESULTS / folder / "table.csv", index_col="instance")
    stored = stored.dropna(subset="best_distance")
    table = pdptw.read_benchmark(RESULTS / folder).table.loc[stored.index]
    assert list(stored.best_distance) == list(table.best_distance)
    assert list(stored.best_distance) == list(known.distance[stored.index])
    assert list(stored.against_best) == list(table.against_best)
    assert list(stored.gap_percent) == pytest.approx(list(table.gap_percent), abs=1e-4, nan_ok=True)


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


def test_the_stored_proofs_replay_and_pass_no_published_plan(public):
    proofs = pd.read_csv(RESULTS / "proofs.csv", index_col="instance")
    for name, row in proofs.iterrows():
        instance, routes = pdptw.load(name), json.loads(row.routes)
        assert pdptw.check(instance, routes) == []
        plan = pdptw.Solution(instance, routes)
        assert plan.objective[:2] == pytest.approx((row.vehicles, row.distance), abs=1e-4)
        path = next(public.glob(f"*/100/{name}.sol"))
        best = pdptw.Solution(instance, pdptw.read_routes(path, instance))
        assert row.vehicles_at_least <= best.vehicles
        assert best.vehicles > row.vehicles or row.distance_at_least <= best.distance
        closed = (
            row.vehicles_at_least == row.vehicles and row.distance_at_least > row.distance - 1e-3
        )
        assert closed == row.optimal
    short = proofs.index.str.match("l[rc]+1")
    assert (
        proofs.optimal[short].sum() >= 28 and proofs.optimal[proofs.set == "li-lim-100"].sum() >= 35
    )


def road_record(name):
    table = pd.read_csv(ROOT / "data" / "sartori-buriol-best-known.csv", index_col="instance")
    return tuple(int(figure) for figure in table.loc[name, ["vehicles", "distance"]])


def kept_plan(name):
    """The vehicles and distance of a plan in the folder of records, which must be feasible."""
    instance = pdptw.load(name)
    routes = pdptw.read_routes(RESULTS / "records" / f"{name}.sol", instance)
    assert pdptw.check(instance, routes) == []
    return len(routes), sum(instance.distance[[0, *route], [*route, 0]].sum() for route in routes)


def cell(figures):
    return "{}, {:,.0f}".format(*figures)


def test_the_docs_give_the_tries_for_a_record_and_no_plan_of_theirs_is_lost(public):
    text = (ROOT / "docs" / "results.md").read_text("utf-8")
    tries = pd.read_csv(RESULTS / "records.csv", index_col="instance")
    assert len(tries) == 8
    for name, row in tries.iterrows():
        ours, record = (row.vehicles, row.distance), road_record(name)
        assert kept_plan(name) <= ours and (ours < record) == row.passed
        shown = f"**{cell(ours)}**" if row.passed else cell(ours)
        assert f"| {name} | {shown} | {cell(record)} |" in text


def test_the_docs_list_exactly_the_kept_plans_that_beat_a_record(public):
    text = (ROOT / "docs" / "results.md").read_text("utf-8")
    section = text.split("## Plans that beat a record")[1].split("\n## ")[0]
    listed = [line[2:].split(" | ")[:3] for line in section.splitlines() if line.startswith("| ")]
    plans = {path.stem: kept_plan(path.stem) for path in (RESULTS / "records").glob("*.sol")}
    assert listed[1:] == [
        [name, cell(plan), cell(road_record(name))]
        for name, plan in sorted(plans.items())
        if plan < road_record(name)
    ]


def test_the_docs_give_the_stored_figures_for_real_fleets():
    text = (ROOT / "docs" / "results.md").read_text("utf-8")
    rides = pd.read_csv(RESULTS / "dial-a-ride.csv")
    assert (rides.distance > rides.optimum - 0.0101).all()
    hits = rides.groupby("seed").at_optimum.sum()
    assert f"| At the optimum, of 21 | {' | '.join(map(str, hits))} |" in text
    for size, days in pd.read_csv(RESULTS / "mixed-fleets.csv").groupby("shipments"):
        score = ", ".join(str((days.outcome == kind).sum()) for kind in ("win", "tie", "loss"))
        row = next(
            line for line in text.splitlines() if line.startswith(f"| {size} | {len(days)} |")
        )
        assert row.endswith(f"| {score} |")
