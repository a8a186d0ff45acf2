"""A picture as a pattern of drops."""
import os
from typing import Any, Dict, Optional, Union

import numpy as np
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


def from_bitmap(bitmap: Any, pitch: Union[float, str], pace: Union[float, str],
                row_time: Optional[Union[float, str]] = None) -> Dict[str, Array]:
    """A drop for each true pixel of an array, or each inked one of an image or its file, for Drawing area/File.

    The head passes a pixel in each `pace`, from left to right, and begins a row every `row_time`, from the top down.
    Bare numbers are in the run's units.
    """
    def number(value: Union[float, str], si_unit: str) -> float:
        found = to_si(str(value), si_unit)
        if found is None or found < 0:
            raise InputError(f"cannot read '{value}' as a {'length' if si_unit == 'm' else 'time'}")
        return found

    pixels = pixels_of(bitmap)
    if (count := np.count_nonzero(pixels)) > MOST_DROPS:
        raise InputError(f"the bitmap has {count} drops; the limit is {MOST_DROPS}")
    (height, width), (rows, columns) = pixels.shape, np.nonzero(pixels)
    side, wait = number(pitch, "m"), number(pace, "s")
    length, time = (f" ({unit})" * (to_si(str(given), None) is None) for unit, given in (("m", pitch), ("s", pace)))
    return {"x" + length: side * columns, "y" + length: side * (height - 1 - rows),
            "time" + time: wait * columns + rows * (width * wait if row_time is None else number(row_time, "s"))}
