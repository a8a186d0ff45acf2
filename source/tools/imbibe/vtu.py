"""Reads the VTU files of both methods."""
import base64
import xml.etree.ElementTree as xml
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple

import numpy as np
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

Array = NDArray[Any]
KINDS = {"Float64": "f8", "Float32": "f4", "Int32": "i4", "UInt8": "u1"}
KNOWN = ("TimeValue", "Points", "connectivity", "offsets", "types", "pressure", "velocity", "saturation")
TRACE = 0.02  # a saturation below this is drawn as dry


@dataclass
class Frame:
    """Fields on six-node triangles."""
    time: float
    nodes: Array
    cells: Array
    pressure: Array
    velocity: Array
    saturation: Array

    @property
    def fields(self) -> Dict[str, Array]:
        """All that the file holds at the nodes, by name."""
        return {"pressure": self.pressure, "velocity": self.velocity, "saturation": self.saturation}

    def outlines(self) -> Array:
        return np.asarray(self.nodes[self.cells[:, [0, 3, 1, 4, 2, 5]]])

    def triangles(self, nodes: Array, number: Array) -> Any:
        """The wetted region as straight triangles, given the distinct nodes and each node's place among them."""
        return Triangulation(*nodes.T, number[self.cells[:, [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]].reshape(-1, 3)])


@dataclass
class GridFrame(Frame):
    """Fields on the boxes of a quadtree or an octree."""
    front_distance: Optional[Array]  # only of a run without time steps, whose wetted region is full
    has_saturation: bool = True      # version 1.0 wrote none
    others: Dict[str, Array] = field(default_factory=dict)  # such as water_content; each is an attribute too

    @property
    def fields(self) -> Dict[str, Array]:
        return {**super().fields, **self.others}

    def __getattr__(self, name: str) -> Array:
        if name not in vars(self).get("others", {}):
            raise AttributeError(f"this frame has no field '{name}'")
        return self.others[name]

    def outlines(self) -> Array:
        """Of the wet cells. A vertex holds the mean of its cells, so the dry ones next to the front are not at 0."""
        least = 0 if not self.has_saturation else TRACE if self.front_distance is None else 0.5
        return np.asarray(self.nodes[self.cells[self.saturation[self.cells].mean(axis=1) > least]])

    def halved_cells(self, unit: float) -> Any:
        """A quadtree's as triangles. Those of the nodes alone would ignore an outline, and blur a rim's long cells."""
        return Triangulation(*(self.nodes / unit).T, self.cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))

    def triangles(self, nodes: Array, number: Array) -> Any:
        is_wet = np.bincount(number, self.saturation > TRACE) > 0
        mesh = Triangulation(*nodes.T)
        mesh.set_mask(~(np.all if self.has_saturation else np.any)(is_wet[mesh.triangles], axis=1))
        return mesh

    def front_level(self, chosen: Array) -> Tuple[Array, float]:
        """A field at the chosen nodes, and its level at the front."""
        if self.has_saturation or self.front_distance is None:
            return self.saturation[chosen], 0.5
        distance = self.front_distance[chosen]
        return distance, float(np.median(distance[distance > 0])) / 20  # the level 0 would follow the cells' steps

    def cut(self, y: float) -> "GridFrame":
        """An octree's section in x and z."""
        across = self.nodes[self.cells, 1]
        cells = self.cells[(across.min(axis=1) <= y) & (y < across.max(axis=1))]
        near, far = cells[:, [0, 1, 5, 4]].ravel(), cells[:, [3, 2, 6, 7]].ravel()
        share = (y - self.nodes[near, 1]) / (self.nodes[far, 1] - self.nodes[near, 1])

        def between(values: Array) -> Array:
            return np.asarray((values[near].T * (1 - share) + values[far].T * share).T)
        return GridFrame(self.time, self.nodes[near][:, ::2], np.arange(near.size).reshape(-1, 4),
                         between(self.pressure), between(self.velocity)[:, ::2], between(self.saturation),
                         None if self.front_distance is None else between(self.front_distance), self.has_saturation,
                         {name: between(values) for name, values in self.others.items()})


def read_arrays(path: Path) -> Dict[str, Array]:
    root = xml.parse(path).getroot()

    def decode(text: str) -> bytes:
        """What comes before the data gives their size. Before version 1.3 it was encoded on its own."""
        if "compressor" in root.attrib:
            return zlib.decompress(base64.b64decode(text[24:]))
        return base64.b64decode(text[12:]) if text[11:12] == "=" else base64.b64decode(text)[8:]
    return {item.get("Name", "Points"): np.frombuffer(decode((item.text or "").strip()), KINDS[item.attrib["type"]])
            for item in root.iter("DataArray") if item.get("format") == "binary"}


def read_triangles(path: Path, time: float) -> Frame:
    arrays = read_arrays(path)
    return Frame(time, arrays["Points"].reshape(-1, 3)[:, :2], arrays["connectivity"].reshape(-1, 6),
                 arrays["pressure"], arrays["velocity"].reshape(-1, 3)[:, :2], np.ones(arrays["pressure"].size))


def read_grid(path: Path, time: float, dimension: int) -> GridFrame:
    """Joins the ranks' pieces that a .pvtu file lists."""
    pieces = [read_arrays(path.parent / piece.attrib["Source"]) for piece in xml.parse(path).iter("Piece")]
    pieces = [piece for piece in pieces if "Points" in piece]  # a rank may have had no cells

    starts = np.cumsum([0] + [piece["pressure"].size for piece in pieces])
    cells: List[Array] = [piece["connectivity"] + start for piece, start in zip(pieces, starts)]
    used, corners = np.unique(np.concatenate(cells), return_inverse=True)  # points of no cell hold no values

    def joined(name: str, width: int = 1) -> Array:
        values = np.concatenate([piece[name] for piece in pieces]).astype(float)
        return values[used] if width == 1 else values.reshape(-1, width)[used, :dimension]
    distance = joined("front_distance") if "front_distance" in pieces[0] else None
    has_saturation = "saturation" in pieces[0]
    saturation = joined("saturation") if has_saturation else (joined("front_distance") > 0).astype(float)
    return GridFrame(time, joined("Points", 3), corners.reshape(-1, 2**dimension), joined("pressure"),
                     joined("velocity", 3), saturation, distance, has_saturation,
                     {name: joined(name) for name in pieces[0] if name not in KNOWN})
