"""Builds the ParaView scene of the run in $IMBIBE_RUN, and saves it to $IMBIBE_PICTURE if that is set."""
import builtins  # a programmable filter puts its own min and sum into this module
import csv
import os
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Any, Dict, List

from imbibe.settings import drop_caps, drop_discs, geometry, setting, sheet_thickness
from paraview import simple

Source = Any

TRACE = 0.05  # a saturation below this is shown as dry

# One pipeline serves all the frames of a run, and a tracked one is full throughout.
# Clip would drop the active scalars in favour of the field that it clips by.
PREPARE_FIELDS = """
output.ShallowCopy(inputs[0].VTKObject)
output.GetPointData().SetActiveScalars(None)
if not {"saturation", "front_distance"} & set(inputs[0].PointData.keys()):
    output.PointData.append(0 * inputs[0].PointData["pressure"] + 1, "saturation")
"""

DRAW_CIRCLES = """
from vtkmodules.vtkFiltersCore import vtkAppendPolyData
from vtkmodules.vtkFiltersSources import vtkRegularPolygonSource
circles = vtkAppendPolyData()
for x, y, radius in discs:
    circle = vtkRegularPolygonSource()
    circle.SetCenter(x, y, 0.005 * radius)
    circle.SetRadius(radius)
    circle.SetNumberOfSides(48)
    circle.GeneratePolygonOff()
    circles.AddInputConnection(circle.GetOutputPort())
circles.Update()
self.GetPolyDataOutput().ShallowCopy(circles.GetOutput())
"""

DRAW_CAP = """
import math
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject
time = self.GetInputDataObject(0, 0).GetInformation().Get(vtkDataObject.DATA_TIME_STEP())
radius, height = sorted([(abs(cap[0] - time), cap[1:]) for cap in caps])[0][1]
points, quads = vtkPoints(), vtkCellArray()
for ring in range(25 if height > 1e-4 * radius else 0):
    sphere, angle = (radius**2 + height**2) / (2 * height), 2 * math.atan2(height, radius) * ring / 24
    for turn in range(73):
        r, bearing = sphere * math.sin(angle), math.pi * turn / 36
        last = points.InsertNextPoint(r * math.cos(bearing), r * math.sin(bearing),
                                      height - sphere * (1 - math.cos(angle)))
        if ring and turn:
            quads.InsertNextCell(4, [last - 74, last - 1, last, last - 73])
self.GetPolyDataOutput().SetPoints(points)
self.GetPolyDataOutput().SetPolys(quads)
"""


def last_statistics(run: Path) -> Dict[str, float]:
    with open(run / "statistics.csv", encoding="utf-8") as file:
        return {name: float(value) for name, value in list(csv.DictReader(file))[-1].items()}


def frame_kinds(run: Path) -> List[str]:
    """.vtu where the front is tracked, and .pvtu on the grid."""
    return [Path(item.attrib["file"]).suffix for item in xml.parse(run / "solution.pvd").iter("DataSet")]


def show(source: Source, name: str, colour: Any = "pressure", **properties: Any) -> None:
    """Shows a source in one colour or by the field named, and reports its size."""
    simple.RenameSource(name, source)
    display = simple.Show(source)
    if isinstance(colour, str):
        simple.ColorBy(display, ("POINTS", colour))
        display.RescaleTransferFunctionToDataRange(False, True)
        display.SetScalarBarVisibility(simple.GetActiveView(), True)
        colours = simple.GetColorTransferFunction(colour)
        simple.GetScalarBar(colours, simple.GetActiveView()).WindowLocation = "Upper Right Corner"
        if colour == "saturation":
            colours.RGBPoints = [0, 0.95, 0.85, 0.64, 0.5, 0.62, 0.82, 0.78, 1, 0.18, 0.44, 0.71]
            colours.ColorSpace, colours.AutomaticRescaleRangeMode = "RGB", "Never"
    else:
        display.ColorArrayName = ["POINTS", ""]
        display.AmbientColor = display.DiffuseColor = colour
    for key, value in properties.items():
        setattr(display, key, value)
    source.UpdatePipeline(simple.GetActiveView().ViewTime)
    information = source.GetDataInformation()
    print(f"{name}: {information.GetNumberOfCells()} cells, bounds", *(f"{x:.6g}" for x in information.GetBounds()))


def turned(source: Source, *angles: float) -> Source:
    result = simple.Transform(Input=source)
    result.Transform.Rotate = list(angles)
    return result


def revolved(section: Source) -> Source:
    """Three quarters of a turn about z, which leaves two cut faces open to view."""
    return simple.RotationalExtrusion(Input=simple.ExtractSurface(Input=section), Resolution=72, Angle=270, Capping=1)


def wet_pressures(section: Source) -> Any:
    """Their range. A dry soil's suction would swamp it."""
    if "saturation" not in section.PointData.keys():
        return section.PointData["pressure"].GetRange()
    level = 0.6 * section.PointData["saturation"].GetRange()[1]
    part = simple.Clip(Input=section, ClipType="Scalar", Scalars=["POINTS", "saturation"], Value=level, Invert=0)
    part.UpdatePipeline(simple.GetActiveView().ViewTime)
    pressures = part.PointData["pressure"].GetRange()
    simple.Delete(part)
    return pressures


def show_isobars(section: Source) -> None:
    section.UpdatePipeline(simple.GetActiveView().ViewTime)
    if "pressure" not in section.PointData.keys():  # all has drained or dried
        return
    low, high = wet_pressures(section)
    isobars = simple.Contour(Input=section, ContourBy=["POINTS", "pressure"],
                             Isosurfaces=[low + (high - low) * i / 10 for i in range(1, 10)])
    show(turned(isobars, 90, 0, 0), "Isobars", [0.1, 0.1, 0.1], LineWidth=1.5)


def show_streamlines(section: Source, last: Dict[str, float]) -> None:
    """They start just under the drawing area, and are drawn on the other cut face."""
    radius = last.get("drawing_radius") or last["front_radius"] / 2
    below = -0.02 * builtins.min(radius, last["front_depth"])
    lines = simple.StreamTracer(Input=section, SeedType="Line", Vectors=["POINTS", "velocity"],
                                MaximumStreamlineLength=5 * (last["front_radius"] + last["front_depth"]))
    lines.SeedType.Point1 = [0.04 * radius, below, 0]
    lines.SeedType.Point2 = [radius, below, 0]
    lines.SeedType.Resolution = 14
    lines.IntegrationDirection = "FORWARD"
    lines.TerminalSpeed = 0
    show(turned(turned(lines, 90, 0, 0), 0, 0, 270), "Streamlines", [1, 1, 1], LineWidth=2)


def prepared(frames: Source) -> Source:
    fields = simple.ProgrammableFilter(Input=frames, Script=PREPARE_FIELDS)
    fields.UpdatePipeline(simple.GetActiveView().ViewTime)
    return fields


def wet_part(grid: Source, last: Dict[str, float], colour: str) -> Source:
    if "saturation" in grid.PointData.keys():
        field, level = "saturation", 0.5 if colour == "pressure" else TRACE
    else:  # Version 1.0 wrote none. Its front is the level 0 of front_distance; a level just inside is smoother.
        field, level = "front_distance", 0.03 * last["front_depth"]
    return simple.Clip(Input=grid, ClipType="Scalar", Scalars=["POINTS", field], Value=level, Invert=0)


def telling_field(grid: Source) -> str:
    """A solute; or the saturation, if more of the wetted region is partly filled than the front's cells explain."""
    if "solute" in grid.PointData.keys():
        return "solute"
    if "saturation" not in grid.PointData.keys() or "front_distance" in grid.PointData.keys():
        return "pressure"
    return "pressure" if size_above(grid, 0.9) > 0.6 * size_above(grid, TRACE) else "saturation"


def size_above(grid: Source, saturation: float) -> float:
    part = simple.Clip(Input=grid, ClipType="Scalar", Scalars=["POINTS", "saturation"], Value=saturation, Invert=0)
    sums = simple.IntegrateVariables(Input=part)
    sums.UpdatePipeline(simple.GetActiveView().ViewTime)
    size = builtins.sum(sums.CellData[name].GetRange()[0] for name in {"Area", "Volume"} & set(sums.CellData.keys()))
    simple.Delete(sums)
    simple.Delete(part)
    return float(size)


def show_axisymmetric(frames: Source, last: Dict[str, float], kinds: List[str]) -> Source:
    """Returns the wetted region."""
    section, colour = simple.Tessellate(Input=frames, OutputDimension=2) if ".vtu" in kinds else frames, "pressure"
    if ".pvtu" in kinds:
        section = prepared(section)
        colour = telling_field(section)
        section = wet_part(section, last, colour)
    region = revolved(turned(section, 90, 0, 0))
    show(region, "Wetted region", colour)
    show_isobars(section)
    show_streamlines(section, last)
    return region


def with_mirror_image(source: Source, plane: str) -> Source:
    """In the plane X = 0 or Y = 0. ParaView 6.2 has no Reflect, and 5 has nothing else."""
    if not hasattr(simple, "AxisAlignedReflect"):
        return simple.Reflect(Input=source, Plane=plane)
    both = simple.AxisAlignedReflect(Input=source, PlaneMode="Interactive", CopyInput=1)
    both.ReflectionPlane.Origin = [0, 0, 0]
    both.ReflectionPlane.Normal = [1, 0, 0] if plane == "X" else [0, 1, 0]
    return simple.MergeBlocks(Input=both)  # one grid, as from Reflect


def show_sample(grid: Source, kind: str, symmetry: str) -> Source:
    """All of one that is fed all over its top, since it may dry too; or a section across a strip."""
    body = grid if kind == "3D" else turned(grid, 90, 0, 0)
    for plane in {"plane": ["X"], "3D": ["X"] * ("x" in symmetry.split())}.get(kind, []):
        body = with_mirror_image(body, plane)
    body = body if kind in ("3D", "plane") else revolved(body)
    colour = next(name for name in ("solute", "water_content", "saturation") if name in grid.PointData.keys())
    show(body, "Sample", colour)
    return body


def show_sheet(grid: Source) -> Source:
    """Its solute, or the front's arrival times, with the present front as a line."""
    show(grid, "Sheet", "solute" if "solute" in grid.PointData.keys() else "arrival_time")
    times = simple.GetColorTransferFunction("arrival_time")
    times.NanColor = [0.94, 0.91, 0.83]
    level = grid.PointData["saturation"].GetRange()[1] / 2
    show(simple.Contour(Input=grid, ContourBy=["POINTS", "saturation"], Isosurfaces=[level]), "Front", [0.1] * 3,
         LineWidth=2)
    return grid


def show_octree(grid: Source, last: Dict[str, float], symmetry: str) -> Source:
    """Returns the wetted region."""
    colour = telling_field(grid)
    wet = wet_part(grid, last, colour)
    level = wet.Value if colour == "pressure" else 0.5
    front = simple.Contour(Input=grid, ContourBy=list(wet.Scalars), Isosurfaces=[level])
    for plane in symmetry.upper().split(" AND "):
        if plane in ("X", "Y"):
            wet, front = with_mirror_image(wet, plane), with_mirror_image(front, plane)
    show(front, "Front", [0.55, 0.7, 0.9])
    show(far_half(wet), "Wetted region", colour)
    return wet


def far_half(source: Source) -> Source:
    source.UpdatePipeline(simple.GetActiveView().ViewTime)
    low, high = source.GetDataInformation().GetBounds()[2:4]
    half = simple.Clip(Input=source, ClipType="Plane", Invert=0)
    half.ClipType.Origin, half.ClipType.Normal = [0, (low + high) / 2, 0], [0, 1, 0]
    return half


def show_drops(run: Path) -> None:
    """Their outlines, lifted so that the surface does not hide them."""
    discs = drop_discs(run)
    if discs:
        show(simple.ProgrammableSource(Script=f"discs = {discs}" + DRAW_CIRCLES), "Drops", [0.1] * 3, LineWidth=2)


def show_cap(run: Path, frames: Source) -> None:
    """A single drop, which follows the frames' time. Runs before version 1.2 do not give its volume."""
    if (run / "scales.csv").exists():
        with open(run / "scales.csv", encoding="utf-8") as file:
            caps = drop_caps(run, float(next(csv.DictReader(file))["reservoir_volume"]))
        if caps:
            cap = simple.ProgrammableFilter(Input=frames, OutputDataSetType="vtkPolyData",
                                            Script=f"caps = {caps}" + DRAW_CAP)
            show(cap, "Drop", [0.35, 0.65, 0.85], Opacity=0.6)


def show_bottom(thickness: float, bounds: List[float]) -> None:
    """A little wider than the wetted region, and just under it."""
    x0, x1, y0, y1 = bounds[:4]
    margin, z = 0.05 * (x1 - x0), -1.002 * thickness
    plane = simple.Plane(Origin=[x0 - margin, y0 - margin, z], Point1=[x1 + margin, y0 - margin, z],
                         Point2=[x0 - margin, y1 + margin, z])
    show(plane, "Bottom", [0.8, 0.8, 0.8])


def main() -> None:
    run = Path(os.environ["IMBIBE_RUN"])
    last = last_statistics(run)
    view = simple.GetActiveViewOrCreate("RenderView")
    if os.environ.get("IMBIBE_PICTURE"):
        view.ViewSize = [1000, 700]
    reader = simple.PVDReader(FileName=str(run / "solution.pvd"))
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.GoToLast()
    view.ViewTime = last["time"]
    reader.UpdatePipeline(view.ViewTime)

    kind = geometry(run, "front_width" in last)
    if "infiltration" in last or kind == "plane":
        region = show_sample(prepared(reader), kind, setting(run, "Symmetry"))
    elif kind == "sheet":
        region = show_sheet(reader)
    elif kind == "3D":
        region = show_octree(prepared(reader), last, setting(run, "Symmetry"))
    else:
        region = show_axisymmetric(reader, last, frame_kinds(run))
    bounds = region.GetDataInformation().GetBounds()
    show_drops(run)
    show_cap(run, reader)
    thickness = sheet_thickness(run)
    if thickness is not None:
        show_bottom(thickness, bounds)

    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [1, -1.2, 0.7], [0, 0, 0], [0, 0, 1]
    if kind == "sheet":
        view.CameraPosition, view.CameraViewUp = [0, 0, 1], [0, 1, 0]
    view.OrientationAxesVisibility = 0
    simple.LoadPalette("WhiteBackground")
    simple.ResetCamera()
    simple.GetActiveCamera().Dolly(1.35 if -bounds[4] < 0.8 * (bounds[1] - bounds[0]) else 1)
    simple.Render()
    if os.environ.get("IMBIBE_PICTURE"):
        simple.SaveScreenshot(os.environ["IMBIBE_PICTURE"], view)


main()
