"""A whole building through the command line, a design, and a report.

python benchmarks/building.py [COLUMNS]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

CODES = ["aci318-71", "aci318-05", "ebcs2", "bs8110", "cp110"]
SECTIONS, COMBINATIONS = 40, 50
MATERIAL = {"concrete": {"fc": "30 MPa"}, "steel": {"fy": "460 MPa"}}
TIES = {"size": "10 mm", "spacing": "200 mm"}


def sides(kind: int) -> tuple[int, int]:
    return 350 + 50 * (kind % 5), 400 + 50 * (kind // 5)


def section(kind: int) -> dict[str, Any]:
    b, h = sides(kind)
    bars = {"size": "25 mm", "nx": 3 + kind % 2, "ny": 4, "cover": "40 mm"}
    return {"shape": "rectangle", "b": f"{b} mm", "h": f"{h} mm", "material": "M", "bars": bars, "ties": TIES}


def write_building(folder: Path, count: int) -> Path:
    """Every column has its own length, so no two share their slenderness."""
    rng = np.random.default_rng(1)
    columns = [
        {
            "name": f"C{n}",
            "section": f"S{n % SECTIONS}",
            "member": {"length": f"{rng.uniform(3000, 7000):.3f} mm", "braced": True},
        }
        for n in range(count)
    ]
    sections = {f"S{kind}": section(kind) for kind in range(SECTIONS)}
    project = {
        "codes": CODES,
        "table": "forces.csv",
        "materials": {"M": MATERIAL},
        "sections": sections,
        "columns": columns,
    }
    (folder / "building.toml").write_text(tomli_w.dumps(project))
    with (folder / "forces.csv").open("w") as table:
        table.write("column,name,N [kN],Mx_top [kN*m],Mx_bottom [kN*m],My_top [kN*m],My_bottom [kN*m],sustained\n")
        for n in range(count):
            b, h = sides(n % SECTIONS)
            scale = b * h * np.array([1e-3, h * 1e-6, h * 1e-6, b * 1e-6, b * 1e-6])
            for row, forces in enumerate(
                rng.uniform([-1, -2, -2, -1, -1], [12, 2, 2, 1, 1], (COMBINATIONS, 5)) * scale
            ):
                table.write(f"C{n},U{row}," + ",".join(f"{force:.2f}" for force in forces) + ",0.6\n")
    return folder / "building.toml"


def write_column(folder: Path) -> Path:
    rng = np.random.default_rng(2)
    loads = [
        {"N": f"{N:.0f} kN", "Mx": [f"{x:.0f} kN*m", f"{x / 2:.0f} kN*m"], "My": f"{y:.0f} kN*m", "sustained": 0.6}
        for N, x, y in rng.uniform([300, -200, -80], [2400, 200, 80], (20, 3))
    ]
    shape = {"shape": "rectangle", "b": "400 mm", "h": "550 mm"}
    column = {"codes": CODES, "section": shape, **MATERIAL, "bars": section(0)["bars"], "ties": TIES, "loads": loads}
    (folder / "column.toml").write_text(tomli_w.dumps(column | {"member": {"length": "5 m", "braced": True}}))
    return folder / "column.toml"


def timed(name: str, *arguments: object) -> None:
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "colcheck", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    memory = ""
    if sys.platform == "linux":
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, memory = os.waitstatus_to_exitcode(status), f", {usage.ru_maxrss / 1024:.0f} MB"
    if process.wait() > 1:
        sys.exit(f"{name} did not run")
    print(f"{name}: {time.perf_counter() - start:.1f} s{memory}", flush=True)


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 2000
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        column = write_column(folder)
        timed("design, 20 loads, five codes", "design", column)
        timed("HTML report, 20 loads, five codes", "report", column, "-o", folder / "report.html")
        building = write_building(folder, count)
        size = f"{count} columns x {COMBINATIONS} combinations x {len(CODES)} codes"
        timed(f"{size}, to CSV", "check", building, "-o", folder / "out.csv")
        timed(f"{size}, to CSV, --jobs 2", "check", building, "-o", folder / "out.csv", "--jobs", 2)


if __name__ == "__main__":
    main()
