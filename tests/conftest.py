import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings
from typer.testing import CliRunner

from pdptw.faces.cli import app

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public():
    """The folder of public benchmark files."""
    folder = os.environ.get("PDPTW_DATA")
    if not folder or not Path(folder, "li-lim").is_dir():
        pytest.skip("needs the public benchmark files: set PDPTW_DATA to their folder")
    return Path(folder)


@pytest.fixture
def cli():
    """Run the command line in this process."""

    def run(*arguments):
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)

    return run
