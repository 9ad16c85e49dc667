"""Ten minutes on two cores for each of the five road instances where `large.py` came closest to
the record of October 2026. The plans are kept, for anyone to check. Takes 50 minutes.
"""

import pandas as pd
from common import RESULTS, load, options

import pdptw

if __name__ == "__main__":
    arguments, rows = options(__doc__), []
    minute = pd.read_csv(RESULTS / "large.csv", index_col="instance").dropna().astype(int)
    closest = minute.assign(
        over=minute.vehicles - minute.record_vehicles, gap=minute.distance / minute.record_distance
    ).sort_values(["over", "gap"])
    (folder := arguments.out / "records").mkdir(exist_ok=True)
    for name, known in closest[["record_vehicles", "record_distance"]][:5].iterrows():
        result = pdptw.solve(load(name), time_limit=600, jobs=arguments.jobs, on_interrupt="raise")
        pdptw.write(plan := result.solution, folder / f"{name}.sol")
        row = {"instance": name, "vehicles": plan.vehicles, "distance": round(plan.distance)}
        rows.append(row | known.to_dict() | {"passed": plan.objective[:2] < tuple(known)})
        print(rows[-1], flush=True)
    pd.DataFrame(rows).to_csv(arguments.out / "records.csv", index=False)
