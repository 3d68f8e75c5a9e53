"""The finished chunks of a sweep, kept so that it can resume."""

import hashlib
import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fatigue.analyses.sweep.axes import Axis
from fatigue.analyses.sweep.chunks import CHUNK
from fatigue.case.case import Case
from fatigue.errors import InputError, option
from fatigue.io import runs
from fatigue.io.constants import Constants
from fatigue.io.files import PathLike, reason, write_bytes
from fatigue.io.stored_loads import named_files, names_a_file
from fatigue.version import __version__


def _varied_files(case: Case, axes: Sequence[Axis]) -> list[Path]:
    changes: list[Any] = []
    for axis in axes:
        changes += [{axis.key: value} for value in axis.values] if axis.key else axis.values
    return sorted({case.folder / str(name) for row in changes for key, name in row.items() if names_a_file(key)})


def fingerprint_of(case: Case, constants: Constants | None, axes: Sequence[Axis]) -> str:
    """All that the numbers depend on, the files that the case or an axis names included."""
    settings = [__version__, CHUNK, case.written, None if constants is None else constants.to_dict()]
    grid = [(axis.key, axis.values, axis.coordinate.values.tolist()) for axis in axes]
    digest = hashlib.sha256(json.dumps([settings, grid], sort_keys=True).encode())
    for path in filter(Path.is_file, [*named_files(case).values(), *_varied_files(case, axes)]):
        with open(path, "rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


class Parts:
    """Finished chunks: in the folder `OUT.parts`, or in memory where nothing is to be stored."""

    def __init__(self, out: PathLike | None, fingerprint: str, overwrite: bool) -> None:
        self.folder = None if out is None else Path(f"{out}.parts")
        self.finished = False
        self._held: dict[int, list[dict[str, Any]]] = {}
        if out is None or self.folder is None:
            return
        runs.check_name(out)
        mark = self.folder / "fingerprint"
        if not overwrite:
            exists = os.path.exists(out)
            self.finished = exists and runs.is_hdf5(out) and runs.read_attributes(out).get("fingerprint") == fingerprint
            may_start = mark.read_text() == fingerprint if mark.exists() else not exists
            if not (self.finished or may_start):
                raise InputError(
                    f"{out}: was made from another case, grid or release, so it cannot be resumed. "
                    f"Choose another name, or give {option('overwrite', True)}."
                )
        if overwrite:
            self.remove()
        if not self.finished:
            try:
                self.folder.mkdir(exist_ok=True)
            except OSError as error:
                raise InputError(f"{out}: cannot be written ({reason(error)}). Check that its folder exists.") from None
            write_bytes(mark, fingerprint.encode())

    def has(self, number: int) -> bool:
        return self.folder is not None and (self.folder / f"{number}.json").exists()

    def put(self, number: int, rows: list[dict[str, Any]]) -> None:
        if self.folder is None:
            self._held[number] = rows
        else:
            write_bytes(self.folder / f"{number}.json", json.dumps(rows).encode())

    def get(self, number: int) -> Any:
        return self._held[number] if self.folder is None else json.loads((self.folder / f"{number}.json").read_bytes())

    def remove(self) -> None:
        if self.folder is not None and (self.folder / "fingerprint").exists():
            shutil.rmtree(self.folder)
