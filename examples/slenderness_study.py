"""Each code's slenderness rule over the member analysis, for the section of specs/examples/slender.toml.

python examples/slenderness_study.py
"""

from pathlib import Path

import numpy as np
import tomli

import colcheck

FILE = Path(__file__).parents[1] / "specs" / "examples" / "slender.toml"
ECCENTRICITIES = {"Constant, e = 0.1 h": (30, 30), "Constant, e = 0.5 h": (150, 150), "e = 0.5 h to 0": (150, 0)}


def ratios(ends: tuple[float, float]) -> dict[str, str]:
    """For each rule, its greatest and least ratio, each with the length over depth there."""
    keys = tomli.loads(FILE.read_text(encoding="utf-8"))
    keys["loads"] = [{"N": "1000 kN", "Mx": [f"{end} kN*m" for end in ends], "sustained": 1}]
    charts = [colcheck.chart("slenderness", colcheck.column(**keys), [*keys["codes"], "is456"])]
    keys["options"]["en1992"]["c"] = 10
    charts.append(colcheck.chart("slenderness", colcheck.column(**keys), "en1992"))
    lines = {line.get_label(): line for line in charts[0].figure.axes[1].get_lines()}
    lines["en1992, curvature with c = 10"] = charts[1].figure.axes[1].get_lines()[0]
    found = {}
    for name, line in lines.items():
        depths, ratio = np.array(line.get_data(), dtype=float)
        if len(depths) > 2:
            extremes = (np.nanargmax(ratio), np.nanargmin(ratio))
            found[name] = ", ".join(f"{ratio[place]:.2f} ({depths[place]:g})" for place in extremes)
    return found


if __name__ == "__main__":
    columns = [ratios(ends) for ends in ECCENTRICITIES.values()]
    print("| Rule |", " | ".join(ECCENTRICITIES), "|")
    for rule in sorted(columns[0]):
        print("|", rule, "|", " | ".join(column[rule] for column in columns), "|")
