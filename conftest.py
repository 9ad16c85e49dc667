"""Settings for the tests and for the notebooks that nbval runs."""

import os
import tempfile

import pytest

# No test downloads anything, or depends on what a user's cache happens to hold.
os.environ["PDPTW_OFFLINE"] = "1"
_cache = tempfile.TemporaryDirectory()
os.environ["PDPTW_CACHE"] = _cache.name


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"skipped under --no-skips: {report.longrepr}"
    return report
