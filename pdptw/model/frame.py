"""A DataFrame for users' own text. It is in a file apart because pandas is slow to import."""

import pandas as pd

from .display import without_formulas


class TextFrame(pd.DataFrame):
    """An ordinary DataFrame, except that Jupyter shows an id such as $x$ as it was typed."""

    @property
    def _constructor(self) -> type["TextFrame"]:
        return TextFrame

    def _repr_html_(self) -> str | None:
        html = super()._repr_html_()  # type: ignore[misc]
        return html and without_formulas(html)
