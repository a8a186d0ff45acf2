"""A picture as a pattern of drops, or as a sheet's outline."""
import os
from typing import Any, Dict, Optional, Union

import numpy as np
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from .errors import InputError
from .units import to_si
from .vtu import Array

MOST_DROPS = 100_000


def inked(image: Any) -> Array:
    """Where it would be over half covered on white paper, by any ink."""
    image = ImageOps.exif_transpose(image)
    if image.mode[0] in "IF" or (image.mode == "L" and image.getextrema() == (0, 1)):
        values = np.asarray(image)  # Only they tell whether white is 1, 255 or 65535.
        white = next((level for level in (1, 255, 65535) if values.max() <= level), values.max())
        return np.asarray(values < white / 2)
    colours = np.asarray(image.convert("RGBA"))
    return np.asarray((255 - colours[..., :3].min(axis=2)).astype(np.uint16) * colours[..., 3] > 255**2 / 2)


def pixels_of(bitmap: Any) -> Array:
    if isinstance(bitmap, (str, os.PathLike)) or hasattr(bitmap, "read"):
        with Image.open(bitmap) as image:
            return inked(image)
    pixels = inked(bitmap) if isinstance(bitmap, Image.Image) else np.asarray(bitmap)
    if pixels.ndim != 2:
        raise InputError("a bitmap must have rows and columns, and one value for each pixel")
    return pixels


def number(value: Union[float, str], si_unit: str) -> float:
    found = to_si(str(value), si_unit)
    if found is None or found < 0:
        raise InputError(f"cannot read '{value}' as a {'length' if si_unit == 'm' else 'time'}")
    return found


def in_heading(si_unit: str, given: Union[float, str]) -> str:
    """A column has a unit if the value that it comes from has."""
    return f" ({si_unit})" * (to_si(str(given), None) is None)


def outline_of_bitmap(bitmap: Any, pitch: Union[float, str], invert: bool = False) -> Dict[str, Array]:
    """The edges of the true pixels of an array, or the inked ones of an image or its file, for Sample/Outline.

    With `invert` the sheet is what is not inked, as between lines of wax. The lower left corner is at x = y = 0.
    """
    is_sheet = pixels_of(bitmap).astype(bool) != invert
    if not is_sheet.any():
        raise InputError("the bitmap has no pixel of the sheet")
    loops = []
    for line in Figure().add_subplot().contour(np.pad(is_sheet[::-1], 1).astype(float), [0.5]).allsegs[0]:
        before, after = line[:-1] - np.roll(line[:-1], 1, axis=0), np.diff(line, axis=0)
        loops.append(line[:-1][before[:, 0] * after[:, 1] != before[:, 1] * after[:, 0]] - 0.5)
    x, y = number(pitch, "m") * np.concatenate(loops).T
    return {"loop": np.repeat(np.arange(len(loops)) + 1, [len(loop) for loop in loops]),
            "x" + in_heading("m", pitch): x, "y" + in_heading("m", pitch): y}


def from_bitmap(bitmap: Any, pitch: Union[float, str], pace: Union[float, str],
                row_time: Optional[Union[float, str]] = None) -> Dict[str, Array]:
    """A drop for each true pixel of an array, or each inked one of an image or its file, for Drawing area/File.

    The head passes a pixel in each `pace`, from left to right, and begins a row every `row_time`, from the top down.
    Bare numbers are in the run's units.
    """
    pixels = pixels_of(bitmap)
    if (count := np.count_nonzero(pixels)) > MOST_DROPS:
        raise InputError(f"the bitmap has {count} drops; the limit is {MOST_DROPS}")
    (height, width), (rows, columns) = pixels.shape, np.nonzero(pixels)
    side, wait = number(pitch, "m"), number(pace, "s")
    length, time = in_heading("m", pitch), in_heading("s", pace)
    return {"x" + length: side * columns, "y" + length: side * (height - 1 - rows),
            "time" + time: wait * columns + rows * (width * wait if row_time is None else number(row_time, "s"))}
