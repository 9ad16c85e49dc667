"""Render the chapters' saved outputs as static HTML: no scripts, and nothing to fetch.

Formulas become MathML, which browsers draw by themselves.
"""

import re
import sys
from html import escape
from pathlib import Path

import nbformat
from latex2mathml.converter import convert
from nbconvert.filters import markdown2html_mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

TOOLS = Path(__file__).parent
CODE_OR_FORMULA = re.compile(r"(```.*?```|`[^`]*`)|\$\$(.+?)\$\$|\$([^$\n]+)\$", re.DOTALL)
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title} · pdptw</title><link rel="icon" href="data:,"><link rel="stylesheet" href="book.css">
<nav><b>pdptw</b>{contents}</nav>
<main>{body}<footer>{turn}</footer></main></html>
"""


def prose(text: str) -> str:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        if match[1]:
            return match[1]
        formulas.append(convert(match[2] or match[3], display="block" if match[2] else "inline"))
        return f"FORMULA{len(formulas) - 1}X"

    html = markdown2html_mistune(CODE_OR_FORMULA.sub(set_aside, text))
    html = re.sub(r"FORMULA(\d+)X", lambda match: formulas[int(match[1])], html)
    return html.replace('.ipynb"', '.html"')


def output(item: dict) -> str:
    data = item.get("data", {})
    if "image/png" in data:
        source = f"data:image/png;base64,{data['image/png']}"
        return f'<img src="{source}" alt="A figure, described in the text that follows">'
    if "text/html" in data:
        return f'<div class="table">{data["text/html"]}</div>'
    return f'<pre class="output">{escape(item.get("text") or data.get("text/plain", ""))}</pre>'


def cell(item: dict) -> str:
    if item["cell_type"] == "markdown":
        return prose(item["source"])
    code = highlight(item["source"], PythonLexer(), HtmlFormatter())
    return code + "".join(map(output, item["outputs"]))


def build(folder: Path) -> None:
    paths = sorted((TOOLS.parent / "notebooks").glob("*.ipynb"))
    chapters = [nbformat.read(path, 4).cells for path in paths]
    titles = [escape(cells[0].source.split("\n")[0].lstrip("# ")) for cells in chapters]

    def link(k: int, label: str = "{}", current: bool = False) -> str:
        if not 0 <= k < len(paths):
            return "<span></span>"
        mark = ' aria-current="page"' if current else ""
        return f'<a href="{paths[k].stem}.html"{mark}>{label.format(titles[k])}</a>'

    folder.mkdir(parents=True, exist_ok=True)
    style = (TOOLS / "book.css").read_text() + HtmlFormatter().get_style_defs(".highlight")
    (folder / "book.css").write_text(style)
    for k, cells in enumerate(chapters):
        page = PAGE.format(
            title=titles[k],
            contents="".join(link(other, current=other == k) for other in range(len(paths))),
            body="\n".join(map(cell, cells)),
            turn=link(k - 1, "← {}") + link(k + 1, "{} →"),
        )
        for name in [paths[k].stem] + ["index"] * (k == 0):
            (folder / f"{name}.html").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    build(target := Path(sys.argv[1]))
    print(f"Open {target / 'index.html'} in a browser.")
