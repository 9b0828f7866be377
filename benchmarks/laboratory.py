"""The member analysis against laboratory tests of cantilevers: the axial force at failure, test over predicted.

python benchmarks/laboratory.py PATH

PATH is a CSV table drawn from the PEER Structural Performance Database, with the columns that `model_of` and
`member_of` name. Its first-order eccentricities are those at the peak lateral force. All loads are raised together.
"""

import csv
import math
import statistics
import sys

import numpy as np

from colcheck.core import (
    Circle,
    LoadedMember,
    Model,
    PiecewiseLinear,
    Polygon,
    Sargin,
    Section,
    Span,
    StrainLimits,
    analyse_members,
)


def concrete(fcm: float) -> Sargin:
    """EN 1992-1-1, 3.1.5 and Table 3.1, with the measured strength as fcm."""
    peak, modulus = min(0.7 * fcm**0.31, 2.8) / 1000, 22_000 * (fcm / 10) ** 0.3
    last = 3.5 if fcm < 58 else 2.8 + 27 * (max(98 - fcm, 0) / 100) ** 4
    return Sargin(fcm, peak, 1.05 * modulus * peak / fcm, last / 1000)


def model_of(row: dict[str, str]) -> Model:
    b, h, area = (float(row[key]) for key in ("b_mm", "h_mm", "bar_area_mm2"))
    x, y = b / 2 - float(row["edge_x_mm"]), h / 2 - float(row["edge_y_mm"])
    if row["shape"] == "circle":
        angles = np.linspace(0, 2 * math.pi, int(row["n_bars"]), endpoint=False)
        section = Section(Circle(h), [(y * math.sin(angle), y * math.cos(angle), area) for angle in angles])
    else:
        across, up = np.linspace(-x, x, int(row["nx"])), np.linspace(-y, y, int(row["ny"]))
        bars = [(i, j, area) for i in across for j in up if abs(i) == x or abs(j) == y]
        section = Section(Polygon.rectangle(b, h), bars)
    law = concrete(float(row["fc_MPa"]))
    steel = PiecewiseLinear.elastic_plastic(float(row["fy_MPa"]), float(row["Es_MPa"]))
    return Model(section, law, steel, StrainLimits(law.last_strain))


def member_of(row: dict[str, str]) -> LoadedMember:
    """It is held in the plane of the test."""
    N = 1000 * float(row["N_test_kN"])
    moments = (N * float(row["ey_top_mm"]), N * float(row["ey_bottom_mm"]))
    return LoadedMember(N, Span(float(row["L_mm"]), moments, sways=True, springs=(0, math.inf)), Span(0))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with open(sys.argv[1], encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    ratios = [1 / analyse_members(model_of(row), [member_of(row)])[0].load_factor for row in rows]
    for shape in ("", *sorted({row["shape"] for row in rows})):
        own = [ratio for ratio, row in zip(ratios, rows, strict=True) if shape in row["shape"]]
        mean = statistics.mean(own)
        print(
            f"{shape or 'all'}: {len(own)} tests, mean {mean:.3f}, coefficient of variation "
            f"{statistics.stdev(own) / mean:.3f}, least {min(own):.3f}, {sum(ratio < 1 for ratio in own)} below 1"
        )


if __name__ == "__main__":
    main()
