"""Instances by name: the project's samples, and the public sets that it never ships."""

import csv
import difflib
import os
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..model.errors import InputError, UnavailableError
from ..model.instance import Instance
from .reader import read

_PACKAGE = Path(__file__).parents[1]
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"

_GITHUB = "https://raw.githubusercontent.com"
_ORIGINS = {
    "li-lim": _GITHUB + "/zhu-he/pdptw-data/483aa41ac3a1874e43cfbb17379bb94df4702315/{}",
    "sartori-buriol": _GITHUB
    + "/lasseruttert/rl-memetic-pdptw/a0df55139c8703d299c27cff274f9df26dc72403/data/n{}",
}


class _Public(NamedTuple):
    path: str  # FAMILY/SIZE/NAME.txt
    checksum: str

    @property
    def url(self) -> str:
        if mirror := os.environ.get("PDPTW_MIRROR"):
            return f"{mirror.rstrip('/')}/{self.path}"
        family, rest = self.path.split("/", 1)
        return _ORIGINS[family].format(rest)


@cache
def _registry() -> dict[str, _Public]:
    rows = (line.split() for line in (DATA / "checksums.txt").read_text().splitlines())
    return {Path(path).stem: _Public(path, checksum) for checksum, path in rows}


@cache
def sets() -> dict[str, list[str]]:
    """The names of the instances in each set."""
    found: dict[str, list[str]] = {}
    for name, public in _registry().items():
        family, size, _ = public.path.split("/")
        found.setdefault(f"{family}-{size}", []).append(name)
        found.setdefault(family, []).append(name)
    return found | {"sample": sorted(path.stem for path in (DATA / "sample").glob("*.txt"))}


def load(name: str) -> Instance:
    """A sample ("tiny", "mixed-tight", ...) or a public instance ("lc101", "bar-n100-1", ...).

    A public one is looked for in the folder that PDPTW_DATA names, then in the user's cache,
    and is then downloaded, unless PDPTW_OFFLINE is 1.
    """
    return read(locate(name))


def locate(name: str) -> Path:
    """The file of a named instance, downloaded if need be."""
    name = str(name).lower()
    if name in sets()["sample"]:
        return DATA / "sample" / f"{name}.txt"
    if name not in _registry():
        close = difflib.get_close_matches(name, [*_registry(), *sets()["sample"]])
        hint = f"; did you mean {' or '.join(close)}?" if close else ""
        raise InputError(f"there is no instance called {name!r}{hint}")
    public = _registry()[name]
    if (folder := os.environ.get("PDPTW_DATA")) and Path(folder, public.path).is_file():
        return Path(folder, public.path)
    return _cached(name, public)


def _cached(name: str, public: _Public) -> Path:
    from platformdirs import user_cache_path

    target = Path(os.environ.get("PDPTW_CACHE") or user_cache_path("pdptw"), public.path)
    if target.is_file() and sha256(target.read_bytes()).hexdigest() == public.checksum:
        return target
    problem = "is damaged in the cache" if target.exists() else "is not on this machine"
    if os.environ.get("PDPTW_OFFLINE", "0") not in ("", "0"):
        cause = "PDPTW_OFFLINE forbids downloads"
    else:
        import pooch

        pooch.get_logger().setLevel("WARNING")
        try:
            download = pooch.HTTPDownloader(timeout=15)
            pooch.retrieve(
                public.url, public.checksum, target.name, target.parent, downloader=download
            )
            return target
        except ValueError:
            cause = "the download did not match its SHA-256 sum"
        except OSError as error:
            status = getattr(getattr(error, "response", None), "status_code", None)
            cause = f"the download failed ({f'HTTP {status}' if status else type(error).__name__})"
    raise UnavailableError(
        f"{name} {problem}, and {cause}. Download {public.url} and save it as {target}, "
        f"or as {public.path} in a folder that PDPTW_DATA names."
    )


@cache
def published(file: str) -> dict[str, dict[str, str]]:
    """The rows of one of the tables of published figures, by instance."""
    with (DATA / file).open(encoding="utf-8", newline="") as rows:
        return {row["instance"]: row for row in csv.DictReader(rows)}


def public_name(checksum: str) -> str | None:
    """The public instance that has this SHA-256 sum, if one does."""
    return next((name for name, public in _registry().items() if public.checksum == checksum), None)
