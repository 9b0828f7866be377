"""Drawings of the section."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

from colcheck.charts.canvas import BLUE, GREY, INK, RED, Canvas
from colcheck.core import Section, State, StressBlock
from colcheck.output.numbers import Display
from colcheck.provisions import Code, Length, is_circle

MOST_NUMBERED_BARS = 40


def draw_dimensioned(chart: Canvas, axes: Axes, section: Section, display: Display) -> None:
    _draw_section(chart, axes, section, display)
    (left, low), (right, high) = section.outline.rings[0].min(axis=0), section.outline.rings[0].max(axis=0)
    gap = 0.1 * max(section.b, section.h)
    width = f"{'D' if is_circle(section) else 'b'} = {display.quantity(section.b, Length)}"
    _dimension(axes, (left, low - gap), (right, low - gap), width)
    if not is_circle(section):
        _dimension(axes, (left - gap, low), (left - gap, high), f"h = {display.quantity(section.h, Length)}")
    highest = float(section.points[:, 1].max())
    axes.plot([0, right + gap], [highest] * 2, [0, right + gap], [high] * 2, color=GREY, linewidth=0.4, zorder=2)
    axes.plot([right + gap] * 2, [highest, high], color=INK, linewidth=0.7, marker="_")
    axes.annotate(
        display.quantity(high - highest, Length),
        (right + gap, (highest + high) / 2),
        (5, 0),
        textcoords="offset points",
        va="center",
    )
    axes.set(xlim=(left - 2.2 * gap, right + 3.6 * gap), ylim=(low - 2 * gap, high + 2 * gap))


def draw_strain_plane(chart: Canvas, axes: Axes, code: Code, state: State, display: Display) -> None:
    section, law = code.section, code.materials.concrete
    outline = _draw_section(chart, axes, section, display)
    reach = max(section.b, section.h)
    towards = np.array([math.sin(state.angle), math.cos(state.angle)])
    along = np.array([towards[1], -towards[0]])
    zones = [(state.depth, "#cfe0f3", "compression zone")]
    zones += [(law.depth_ratio * state.depth, "#9fc2e8", "stress block")] if isinstance(law, StressBlock) else []
    for depth, colour, label in zones:
        edge, beyond = towards * (state.top - min(max(depth, 0), 3 * reach)), towards * (state.top + reach)
        corners = [
            edge - 2 * reach * along,
            edge + 2 * reach * along,
            beyond + 2 * reach * along,
            beyond - 2 * reach * along,
        ]
        axes.add_patch(zone := Polygon(corners, facecolor=colour, edgecolor="none", zorder=1, label=label))
        zone.set_clip_path(outline)
    across = section.outline.rings[0] @ along
    if 1e-6 * reach < abs(state.depth) < 1.5 * reach:
        ends = [
            towards * (state.top - state.depth) + at * along
            for at in (across.min() - 0.06 * reach, across.max() + 0.06 * reach)
        ]
        axes.plot(*np.array(ends).T, color=RED, linestyle="--", label="neutral axis", zorder=4)
    if state.concrete_force > 1e-6 * abs(state.N):
        axes.plot(
            state.concrete_x,
            state.concrete_y,
            "P",
            color=BLUE,
            markeredgecolor="white",
            markersize=8,
            label="concrete force",
            zorder=5,
        )
    (left, low), (right, high) = section.outline.rings[0].min(axis=0), section.outline.rings[0].max(axis=0)
    axes.set(xlim=(left - 0.15 * reach, right + 0.22 * reach), ylim=(low - 0.1 * reach, high + 0.22 * reach))


def _draw_section(chart: Canvas, axes: Axes, section: Section, display: Display) -> PathPatch:
    rings = [np.vstack([ring, ring[:1]]) for ring in section.outline.rings]
    path = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
    axes.add_patch(PathPatch(path, facecolor="#f0f0f0", edgecolor="none", zorder=0))
    axes.add_patch(outline := PathPatch(path, facecolor="none", edgecolor=INK, zorder=3))
    reach, scale = max(section.b, section.h), display.unit(Length)[1]
    for number, (place, diameter) in enumerate(zip(section.points, section.diameters, strict=True), 1):
        axes.add_patch(Circle(tuple(place), reach / 150 if section.smeared else diameter / 2, color=INK, zorder=4))
        if len(section.areas) <= MOST_NUMBERED_BARS:
            # Inward, and off the axes' lines.
            inward = -place / (np.hypot(*place) or 1) + 0.7 * (np.abs(place) < 0.03 * reach)
            at = place + inward / np.hypot(*inward) * (diameter / 2 + 0.04 * reach)
            axes.text(at[0], at[1], str(number), ha="center", va="center", fontsize=7, zorder=6)
    for name, (x, y) in zip("xy", np.diag(rings[0].max(axis=0) + 0.13 * reach), strict=True):
        axes.annotate(
            "", (x, y), (0, 0), arrowprops={"arrowstyle": "->", "color": GREY, "linewidth": 0.7, "shrinkA": 0}, zorder=2
        )
        axes.text(
            x + 0.03 * reach * (x > 0), y + 0.03 * reach * (y > 0), name, ha="center", va="center", style="italic"
        )
    labels = [display.heading(name, Length) for name in "xy"]
    for series, points in [*(("outline", ring) for ring in rings), ("bar", section.points)]:
        chart.points += [(series, x, y, *labels) for x, y in (points / scale).tolist()]
    axes.set_aspect("equal")
    axes.set_axis_off()
    return outline


def _dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    axes.annotate("", start, end, arrowprops={"arrowstyle": "<->", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0})
    upright, middle = start[0] == end[0], ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    offset = (-8, 0) if upright else (0, -8)
    axes.annotate(text, middle, offset, textcoords="offset points", ha="center", va="center", rotation=90 * upright)
