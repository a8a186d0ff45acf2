"""Compares a snapshot with the leading terms of the flow at its two corners.

In a wedge of angle A the velocity is a part due to gravity plus modes; the first goes as distance^(pi / 2A - 1).
Angles are measured downwards from the surface on the corner's inner side.
"""
from dataclasses import dataclass
from typing import Optional, Tuple

import numpy as np

from .errors import ResultError
from .results import Run
from .vtu import Array, Frame


@dataclass
class CornerFit:
    name: str
    distance: Array     # of each node that was used
    amplitude: Array    # of the first mode in that node's velocity
    expected_exponent: float
    exponent: float     # fitted to the amplitudes; nan at a right angle, where they go as a logarithm
    coefficient: float  # of distance^expected_exponent
    gravity_term: float  # fitted: the limit of u_r if acute, its slope in ln(distance) at a right angle
    expected_gravity_term: float
    misfit: float       # of the angular dependence: the largest part of a velocity that is left unexplained

    def leading_term(self, distance: Array) -> Array:
        logarithm = np.log(distance) * np.isnan(self.exponent)
        return np.asarray(self.coefficient * distance**self.expected_exponent + self.expected_gravity_term * logarithm)

    def __str__(self) -> str:
        parts = [f"coefficient {self.coefficient:.5g}", f"angular misfit {self.misfit:.2g}"]
        if not np.isnan(self.exponent):
            parts.insert(0, f"exponent {self.exponent:.4f} (theory {self.expected_exponent:.4f})")
        if self.expected_gravity_term != 0:
            parts.append(f"gravity term {self.gravity_term:.5g} (theory {self.expected_gravity_term:.5g})")
        return f"{self.name}: " + ", ".join(parts)


def nodes_near(frame: Frame, corner: float, scale: float, control: str) -> Tuple[Array, Array, Array]:
    """The distance, the angle, and the velocity, clear of the innermost cells and refined blocks."""
    offset = frame.nodes - [corner, 0]
    distance = np.hypot(offset[:, 0], offset[:, 1])
    inner = 100 * distance[distance > 0].min()
    outer = min(30 * inner, 0.01 * scale)
    if outer < 5 * inner:
        raise ResultError(f"the mesh is too coarse at the corners to compare; set Mesh/{control} to 1e-6")
    used = (distance > inner) & (distance < outer)
    return distance[used], np.arctan2(np.abs(offset[used, 1]), -offset[used, 0]), frame.velocity[used]


def fit_mode(name: str, distance: Array, shape: Array, velocity: Array, exponent: float, gravity: float) -> CornerFit:
    """The shape is the first mode's unit vector at each node; gravity is the expected uniform u_r."""
    own = velocity - [gravity, 0]
    amplitude = np.sum(own * shape, axis=1)
    coefficient = float(np.mean(amplitude / distance**exponent))
    mode = (coefficient * distance**exponent)[:, None] * shape
    misfit = np.linalg.norm(own - mode, axis=1) / np.linalg.norm(mode, axis=1)
    return CornerFit(name, distance, amplitude, exponent, np.polyfit(np.log(distance), np.log(np.abs(amplitude)), 1)[0],
                     coefficient, float(np.mean(velocity[:, 0] - mode[:, 0])), gravity, float(misfit.max()))


def fit_right_angle(distance: Array, depression: Array, velocity: Array, falling: float) -> CornerFit:
    slope = 2 * falling / np.pi
    coefficient = float(np.mean(velocity[:, 0] - slope * np.log(distance)))
    leading = np.c_[coefficient + slope * np.log(distance), -slope * depression]
    misfit = np.linalg.norm(velocity - leading, axis=1) / np.linalg.norm(leading, axis=1).max()
    return CornerFit("contact line", distance, velocity[:, 0], 0, np.nan, coefficient,
                     np.polyfit(np.log(distance), velocity[:, 0], 1)[0], slope, float(misfit.max()))


def corner_scale(run: Run, frame: Frame) -> Tuple[float, float, float]:
    if not run.is_tracked(frame.time):
        raise ResultError(f"'{run.directory}' has a fixed-grid frame at {run.time_text(frame.time)}, which does not "
                          "resolve the corners")
    row = run.statistics[np.argmin(np.abs(run.statistics["time"] - frame.time))]
    radius, edge = float(row["front_radius"]), float(row["drawing_radius"])
    return radius, edge, min(radius - edge, edge, float(row["front_depth"]))


def fit_drawing_edge(run: Run, time: Optional[float] = None) -> CornerFit:
    if run.scales["forchheimer_number"] > 0:
        raise ResultError("the leading terms at the corners are those of Darcy's law, and this run has inertia")
    frame = run.frame(time)
    _, edge, scale = corner_scale(run, frame)
    distance, angle, velocity = nodes_near(frame, edge, scale, "Edge size")
    return fit_mode("drawing edge", distance, np.c_[np.sin(angle / 2), -np.cos(angle / 2)], velocity, -0.5, 0)


def fit_contact_line(run: Run, time: Optional[float] = None) -> CornerFit:
    frame, front = run.frame(time), run.front(time)
    radius, _, scale = corner_scale(run, frame)
    distance, depression, velocity = nodes_near(frame, radius, scale, "Contact line size")
    wedge = float(np.arctan2(-front["z"][2], radius - front["r"][2]))
    if abs(wedge - np.pi / 2) < 1e-3:
        return fit_right_angle(distance, depression, velocity, run.falling_speed())
    exponent = np.pi / (2 * wedge) - 1
    shape = np.c_[np.cos(exponent * depression), -np.sin(exponent * depression)]
    return fit_mode("contact line", distance, shape, velocity, exponent, -run.falling_speed() * np.tan(wedge))
