"""A whole building through the command line, beside structuralcodes; a design, and a report.

pip install ".[benchmark]"
python benchmarks/building.py [COLUMNS] [--repeats N] [--dask]
"""

import argparse
import os
import statistics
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


def timed(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak memory in MB where the system tells it."""
    start, memory = time.perf_counter(), float("nan")
    process = subprocess.Popen(
        [sys.executable, "-m", "colcheck", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    if sys.platform == "linux":
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, memory = os.waitstatus_to_exitcode(status), usage.ru_maxrss * 1024 / 1e6
    if process.wait() > 1:
        sys.exit(f"colcheck {arguments[0]} did not run")
    return time.perf_counter() - start, memory


def fibre_check() -> float:
    """In a process of its own, since a command's peak memory starts from that of its parent."""
    script = "import peers; print(*peers.medians(peers.structuralcodes_check('fiber'), repeats=25))"
    return float(subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], cwd=Path(__file__).parent))


def race(building: Path, cases: int, repeats: int) -> None:
    """They take turns, so that a busy spell on the machine slows all alike."""
    command = ("check", building, "-o", building.with_name("out.csv"))
    rounds = [(fibre_check(), *timed(*command), timed(*command, "--jobs", 2)[0]) for _ in range(repeats)]
    fibre, alone, memory, shared = map(statistics.median, zip(*rounds, strict=True))
    print(f"{cases:,} cases to CSV: {alone:.1f} s, {1e6 * alone / cases:.1f} us a case, {memory:.0f} MB")
    print(f"structuralcodes, fibre: {1e3 * fibre:.0f} ms a check, so {fibre * cases / alone:.0f} times (target 3000)")
    print(f"--jobs 2: {shared:.1f} s, {alone / shared:.2f} times as fast as one job (target 1.6)")


def on_dask(building: Path) -> None:
    from distributed import Client

    import colcheck

    def utilisations(executor: Any) -> tuple[Any, float]:
        start = time.perf_counter()
        results = colcheck.check(project, executor=executor)
        return np.concatenate([result.utilisations for result in results]), time.perf_counter() - start

    project = colcheck.load(building)
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        spread, on_cluster = utilisations(client.get_executor())
    here, alone = utilisations(None)
    if not np.array_equal(spread, here):
        sys.exit("the cluster's answers differ")
    print(f"colcheck.check: {alone:.1f} s alone, and {on_cluster:.1f} s on two Dask workers, with the same answers")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("columns", type=int, nargs="?", default=2000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--dask", action="store_true", help="also check it on a local cluster")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        column = write_column(folder)
        print("design, 20 loads, five codes: {:.1f} s, {:.0f} MB".format(*timed("design", column)))
        print("its HTML report: {:.1f} s, {:.0f} MB".format(*timed("report", column, "-o", folder / "report.html")))
        building = write_building(folder, arguments.columns)
        race(building, arguments.columns * COMBINATIONS * len(CODES), arguments.repeats)
        if arguments.dask:
            on_dask(building)


if __name__ == "__main__":
    main()
