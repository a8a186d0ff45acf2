"""Builds the ParaView scene of the run in $IMBIBE_RUN, and saves it to $IMBIBE_PICTURE if that is set."""
import csv
import os
from pathlib import Path
from typing import Any, Dict

from imbibe_plot.settings import setting
from paraview import simple

Source = Any


def last_statistics(run: Path) -> Dict[str, float]:
    with open(run / "statistics.csv", encoding="utf-8") as file:
        return {name: float(value) for name, value in list(csv.DictReader(file))[-1].items()}


def show(source: Source, name: str, colour: Any = None, **properties: Any) -> None:
    """Shows a source in one colour or by its pressure, and reports its size."""
    simple.RenameSource(name, source)
    display = simple.Show(source)
    if colour is None:
        simple.ColorBy(display, ("POINTS", "pressure"))
        display.RescaleTransferFunctionToDataRange(False, True)
        display.SetScalarBarVisibility(simple.GetActiveView(), True)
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


def show_isobars(section: Source) -> None:
    section.UpdatePipeline(simple.GetActiveView().ViewTime)
    low, high = section.PointData["pressure"].GetRange()
    isobars = simple.Contour(Input=section, ContourBy=["POINTS", "pressure"],
                             Isosurfaces=[low + (high - low) * i / 10 for i in range(1, 10)])
    show(turned(isobars, 90, 0, 0), "Isobars", [0.1, 0.1, 0.1], LineWidth=1.5)


def show_streamlines(section: Source, last: Dict[str, float]) -> None:
    """They start just under the drawing area, and are drawn on the other cut face."""
    radius = last.get("drawing_radius", last["front_radius"] / 2)
    below = -0.02 * min(radius, last["front_depth"])
    lines = simple.StreamTracer(Input=section, SeedType="Line", Vectors=["POINTS", "velocity"],
                                MaximumStreamlineLength=5 * (last["front_radius"] + last["front_depth"]))
    lines.SeedType.Point1 = [0.04 * radius, below, 0]
    lines.SeedType.Point2 = [radius, below, 0]
    lines.SeedType.Resolution = 14
    lines.IntegrationDirection = "FORWARD"
    lines.TerminalSpeed = 0
    show(turned(turned(lines, 90, 0, 0), 0, 0, 270), "Streamlines", [1, 1, 1], LineWidth=2)


def wet_part(grid: Source, last: Dict[str, float]) -> Source:
    """The front is the level 0 of front_distance; a level just inside it is smoother."""
    return simple.Clip(Input=grid, ClipType="Scalar", Scalars=["POINTS", "front_distance"],
                       Value=0.03 * last["front_depth"], Invert=0)


def show_axisymmetric(section: Source, last: Dict[str, float]) -> None:
    show(revolved(turned(section, 90, 0, 0)), "Wetted region")
    show_isobars(section)
    show_streamlines(section, last)


def with_mirror_image(source: Source, plane: str) -> Source:
    """In the plane X = 0 or Y = 0. ParaView 6.2 has no Reflect, and 5 has nothing else."""
    if not hasattr(simple, "AxisAlignedReflect"):
        return simple.Reflect(Input=source, Plane=plane)
    both = simple.AxisAlignedReflect(Input=source, PlaneMode="Interactive", CopyInput=1)
    both.ReflectionPlane.Origin = [0, 0, 0]
    both.ReflectionPlane.Normal = [1, 0, 0] if plane == "X" else [0, 1, 0]
    return simple.MergeBlocks(Input=both)  # one grid, as from Reflect


def show_octree(grid: Source, last: Dict[str, float], symmetry: str) -> None:
    for plane in symmetry.upper().split(" AND "):
        if plane in ("X", "Y"):
            grid = with_mirror_image(grid, plane)
    front = simple.Contour(Input=grid, ContourBy=["POINTS", "front_distance"], Isosurfaces=[0.03 * last["front_depth"]])
    show(front, "Front", [0.55, 0.7, 0.9])
    show(far_half(wet_part(grid, last)), "Wetted region")


def far_half(source: Source) -> Source:
    half = simple.Clip(Input=source, ClipType="Plane", Invert=0)
    half.ClipType.Normal = [0, 1, 0]
    return half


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

    if "front_width" in last:
        show_octree(reader, last, setting(run, "Symmetry"))
    elif setting(run, "Method") == "fixed grid":
        show_axisymmetric(wet_part(reader, last), last)
    else:
        show_axisymmetric(simple.Tessellate(Input=reader, OutputDimension=2), last)

    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [1, -1.2, 0.7], [0, 0, 0], [0, 0, 1]
    view.OrientationAxesVisibility = 0
    simple.GetScalarBar(simple.GetColorTransferFunction("pressure"), view).WindowLocation = "Upper Right Corner"
    simple.LoadPalette("WhiteBackground")
    simple.ResetCamera()
    simple.GetActiveCamera().Dolly(1.35)
    simple.Render()
    if os.environ.get("IMBIBE_PICTURE"):
        simple.SaveScreenshot(os.environ["IMBIBE_PICTURE"], view)


main()
