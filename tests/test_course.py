"""What nbval does not see: the folded solutions, the notebooks' form, and the book."""

import re
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient
from oracles import ROOT

CHAPTERS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def marks(notebook):
    checks = tagged(notebook, "check")
    return ["".join(output.text for output in cell.outputs)[:7] for cell in checks]


@each_chapter
def test_each_solution_passes_a_check_that_the_blank_exercise_fails(path):
    notebook = nbformat.read(path, 4)
    exercises = tagged(notebook, "exercise")
    assert exercises and marks(notebook) == ["Not yet"] * len(exercises)
    for exercise, solution in zip(exercises, tagged(notebook, "solution"), strict=True):
        exercise.source = re.search(r"```python\n(.*?)```", solution.source, re.DOTALL)[1]
    del notebook.cells[notebook.cells.index(tagged(notebook, "check")[-1]) + 1 :]
    NotebookClient(notebook, timeout=120).execute(cwd=path.parent)
    assert marks(notebook) == ["Correct"] * len(exercises)


@each_chapter
def test_every_cell_is_one_that_nbval_compares(path):
    notebook = nbformat.read(path, 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(re.search(r"^\s*[%!]", cell.source, re.MULTILINE) for cell in code)
    assert "widgets" not in notebook.metadata
    assert all(
        "UnavailableError" in cell.source for cell in tagged(notebook, "nbval-ignore-output")
    )


def test_the_book_has_every_chapter_and_fetches_nothing(tmp_path):
    subprocess.run([sys.executable, ROOT / "tools" / "build_book.py", tmp_path], check=True)
    for chapter in CHAPTERS:
        page = (tmp_path / f"{chapter.stem}.html").read_text("utf-8")
        assert "<details>" in page and "<script" not in page and "FORMULA" not in page
        for target in re.findall(r'(?:href|src)="(?!data:|#)([^"]*)"', page):
            assert (tmp_path / target).is_file()
    assert (tmp_path / "02-ef-ls-td.html").read_text("utf-8").count("<math") > 50
