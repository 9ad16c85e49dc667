"""Run only beside the kernel tests under NUMBA_BOUNDSCHECK=1, to show that it has effect."""

import numpy as np
import pytest

import pdptw
from pdptw.kernels import plan
from pdptw.kernels.jit import compiled
from pdptw.kernels.problem import pack


def test_a_read_out_of_bounds_deep_in_a_kernel_is_caught():
    problem = pack(pdptw.load("tiny"))
    with pytest.raises(IndexError):
        compiled(plan.load)(problem, plan.new_plan(problem), np.array([9, 0, 0]))
