"""The job that turns the readings of a wedge into a curve's file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rip.calibration.curve import curve_file
from rip.calibration.readings import column_names, read_measured
from rip.errors import InputError, flag_name
from rip.files.reading import PathLike, as_path
from rip.files.saving import atomic_write, protect_inputs


def save_curve(
    readings: Path, output: PathLike | None, columns: str | Sequence[str] | None, flags: dict[str, Any]
) -> Path:
    names = column_names(columns)
    if given := [name for name, value in flags.items() if value is not None]:
        raise InputError(f"{flag_name(given[0])} is for printing a wedge, not for reading one. Drop it.")
    path = as_path(output, "--output")
    if path.suffix.lower() not in (".csv", ".curve"):
        raise InputError(f"{path}: a curve's name must end in .csv or .curve.")
    protect_inputs(path, [readings])
    data = curve_file(read_measured(readings, names).readings)
    with atomic_write(path) as stream:
        stream.write(data)
    return path
