"""Reads the VTU files of both methods."""
import base64
import xml.etree.ElementTree as xml
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, List

import numpy as np
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

Array = NDArray[Any]
KINDS = {"Float64": "f8", "Float32": "f4", "Int32": "i4", "UInt8": "u1"}


@dataclass
class Frame:
    """Fields on six-node triangles."""
    time: float
    nodes: Array
    cells: Array
    pressure: Array
    velocity: Array

    def outlines(self) -> Array:
        return np.asarray(self.nodes[self.cells[:, [0, 3, 1, 4, 2, 5]]])

    def triangles(self, nodes: Array, number: Array) -> Any:
        """The wetted region as straight triangles, given the distinct nodes and each node's place among them."""
        return Triangulation(*nodes.T, number[self.cells[:, [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]].reshape(-1, 3)])


@dataclass
class GridFrame(Frame):
    """Fields on the boxes of a quadtree or an octree."""
    front_distance: Array

    def outlines(self) -> Array:
        return np.asarray(self.nodes[self.cells[np.any(self.front_distance[self.cells] > 0, axis=1)]])

    def triangles(self, nodes: Array, number: Array) -> Any:
        is_wet = np.bincount(number, self.front_distance) > 0
        mesh = Triangulation(*nodes.T)
        mesh.set_mask(~np.any(is_wet[mesh.triangles], axis=1))
        return mesh


def read_arrays(path: Path) -> Dict[str, Array]:
    root = xml.parse(path).getroot()

    def decode(text: str) -> bytes:
        """What comes before the data gives their size."""
        if "compressor" in root.attrib:
            return zlib.decompress(base64.b64decode(text[24:]))
        return base64.b64decode(text[12:])
    return {item.get("Name", "Points"): np.frombuffer(decode((item.text or "").strip()), KINDS[item.attrib["type"]])
            for item in root.iter("DataArray") if item.get("format") == "binary"}


def read_triangles(path: Path, time: float) -> Frame:
    arrays = read_arrays(path)
    return Frame(time, arrays["Points"].reshape(-1, 3)[:, :2], arrays["connectivity"].reshape(-1, 6),
                 arrays["pressure"], arrays["velocity"].reshape(-1, 3)[:, :2])


def read_grid(path: Path, time: float, dimension: int) -> GridFrame:
    """Joins the ranks' pieces that a .pvtu file lists."""
    pieces = [read_arrays(path.parent / piece.attrib["Source"]) for piece in xml.parse(path).iter("Piece")]
    pieces = [piece for piece in pieces if "Points" in piece]  # a rank may have had no cells

    def joined(name: str) -> Array:
        return np.concatenate([piece[name] for piece in pieces]).astype(float)
    starts = np.cumsum([0] + [piece["pressure"].size for piece in pieces])
    cells: List[Array] = [piece["connectivity"] + start for piece, start in zip(pieces, starts)]
    return GridFrame(time, joined("Points").reshape(-1, 3)[:, :dimension],
                     np.concatenate(cells).reshape(-1, 2**dimension), joined("pressure"),
                     joined("velocity").reshape(-1, 3)[:, :dimension], joined("front_distance"))
