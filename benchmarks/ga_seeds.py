"""The paper's experiment, best of 10 on Li & Lim 100, from other base seeds than 1.

Takes about 2 minutes on two cores.
"""

from time import perf_counter

import pandas as pd
from common import options

import pdptw

if __name__ == "__main__":
    arguments, rows = options(__doc__), []
    for seed in range(11, 50, 10):
        began = perf_counter()
        table = pdptw.benchmark(seed=seed, jobs=arguments.jobs).table
        row = {
            "base_seed": seed,
            "vehicles": table.vehicles.sum(),
            "distance": table.distance.sum(),
        }
        row["at_best"] = (table.against_best != "loss").sum()
        rows.append(row | {"seconds": perf_counter() - began})
        print(rows[-1], flush=True)
    pd.DataFrame(rows).round(2).to_csv(arguments.out / "ga-seeds.csv", index=False)
