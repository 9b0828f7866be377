"""Small invented ETABS models and force tables, in the layouts of versions 9 and 21.

The frame is one bay of 6 m along X by 5 m along Y, with storeys of 3.2 m (L2) and 4 m (L1) on fixed bases. Columns C1
to C4 are 500 mm deep and 300 mm wide, and beams are 600 mm deep along X and 450 mm deep along Y.
"""

import tomli

import colcheck

FRAME = """
$ STORIES - IN SEQUENCE FROM TOP
  STORY "L2"  HEIGHT 3.2
  STORY "L1"  HEIGHT 4
  STORY "Base"  ELEV 0
$ POINT COORDINATES
  POINT "1"  0 0
  POINT "2"  6 0
  POINT "3"  6 5
  POINT "4"  0 5
$ LINE CONNECTIVITIES
  LINE  "B1"  BEAM  "1"  "2"  0
  LINE  "B2"  BEAM  "2"  "3"  0
  LINE  "B3"  BEAM  "4"  "3"  0
  LINE  "B4"  BEAM  "1"  "4"  0
"""
for n in "1234":
    FRAME += f'  LINE  "C{n}"  COLUMN  "{n}"  "{n}"  1\n  POINTASSIGN  "{n}"  "Base"  RESTRAINT "UX UY UZ RX RY RZ"\n'
    for storey in ("L2", "L1"):
        FRAME += f'  LINEASSIGN  "C{n}"  "{storey}"  SECTION "COL"  MINNUMSTA 3\n'
        FRAME += f'  LINEASSIGN  "B{n}"  "{storey}"  SECTION "{"BX" if n in "13" else "BY"}"  CARDINALPT 8\n'

NEW = f"""
  PROGRAM  "ETABS"  VERSION "21.0.0"
  UNITS  "KN"  "M"  "C"
  MATERIAL  "C30"    TYPE "Concrete"    GRADE "f'c 30"    WEIGHTPERVOLUME 25
  MATERIAL  "C30"    SYMTYPE "Isotropic"  E 2.6E+07  U 0.2
  MATERIAL  "C30"    FC 30000
  MATERIAL  "B500"    TYPE "Rebar"  E 2E+08  FY 500000
  MATERIAL  "B400"    TYPE "Rebar"  E 2E+08  FY 400000
  MATERIAL  "S355"    TYPE "Steel"  E 2.1E+08  FY 355000
  FRAMESECTION  "COL"  MATERIAL "C30"  SHAPE "Concrete Rectangular"  D 0.5 B 0.3
  FRAMESECTION  "BX"  MATERIAL "C30"  SHAPE "Concrete Rectangular"  D 0.6 B 0.3
  FRAMESECTION  "BY"  MATERIAL "C30"  SHAPE "Concrete Rectangular"  D 0.45 B 0.3
  FRAMESECTION  "HEB"  MATERIAL "S355"  SHAPE "Steel I/Wide Flange"  D 0.2 B 0.2 TF 0.015 TW 0.009
  FRAMESECTION  "TAPER"  SHAPE "Nonprismatic"
  CONCRETESECTION  "COL"  LONGBARMATERIAL "B500"  CONFINEBARMATERIAL "B400"  TYPE "Column"  PATTERN "R-4-3"
  CONCRETESECTION  "COL"  TRANSREINF "TIES"  DESIGNCHECK "CHECK"  COVER 0.04 LONGBARAREA 0.0003142
  CONCRETESECTION  "COL"  CONFINEBARAREA 7.85E-05 CONFINEBARSPACING 0.15 NUMCONFINEBARS3 4 NUMCONFINEBARS2 3
  SHELLPROP  "S200"  PROPTYPE  "Slab"  MATERIAL "C30"  MODELINGTYPE "ShellThin"  SLABTHICKNESS 0.2
{FRAME}
  COMBO "U1"  TYPE "Linear Add"  DESIGN "Concrete"  COMBOTYPE "Strength"
  COMBO "U1"  LOADCASE "Dead"  SF 1.4
  CONCRETEPREFERENCE  CODE "ACI 318-19"THDESIGN "EVERYSTEP-ALL"  UFLIMIT 1
"""

OLD = f"""
  PROGRAM  "ETABS"  VERSION "9.7.4"
  UNITS  "TON"  "M"
  MATERIAL  "H280"  M 0.245  W 2.4  TYPE "ISOTROPIC"  E 2500000  U 0.2
  MATERIAL  "H280"  DESIGNTYPE "CONCRETE"  FY 42000  FC 2800  FYS 28000
  FRAMESECTION  "COL"  MATERIAL "H280"  SHAPE "Rectangular"  D 0.5  B 0.3
  FRAMESECTION  "BX"  MATERIAL "H280"  SHAPE "Rectangular"  D 0.6  B 0.3
  FRAMESECTION  "BY"  MATERIAL "H280"  SHAPE "Rectangular"  D 0.45  B 0.3
  REBARDEFINITION  "#6"  AREA  2.838704E-04  DIA  0.01905
  CONCRETESECTION  "COL"  TYPE "COLUMN"  PATTERN "R-4-3"  TRANSREINF "TIES"  COVER 0.06  REBAR "#6"
  CONCRETESECTION  "COL"  DESIGNCHECK "DESIGN"
{FRAME}
  PDELTA  METHOD "ITERATIVE"  MAXITER 5
  RSCASE "SX"  DAMP 0.05
  COMBO "U1"  TYPE "ADD"  DESIGN "CONCRETE"  DESIGN "WALL"
  COMBO "U1"  LOAD "DEAD"  SF 1.4
  COMBO "E1"  TYPE "ADD"
  COMBO "E1"  LOAD "DEAD"  SF 1.2
  COMBO "E1"  SPEC "SX"  SF 1
  CONCRETEPREFERENCE  CODE "ACI 318-05/IBC 2003"  UFLIMIT 0.95  PHISHEARTORSION 0.75
"""
MEMBERS = [f"{storey}/C{n}" for storey in ("L2", "L1") for n in "1234"]


def forces(members=MEMBERS, cases=("U1",), old=False, scale=1):
    """The axial force grows downward by 1.4 times the weight of 2.5 m of column."""
    lines = ["Story,Column,Load,Loc,P,V2,V3,T,M2,M3"]
    if not old:
        lines = ["Story,Column,Output Case,Station,P,V2,V3,T,M2,M3", ",,,m,kN,kN,kN,kN-m,kN-m,kN-m"]
    unit = scale * (0.1 if old else 1)
    for member in members:
        for case in cases:
            for station, P, M in ((0, -512.6, 20), (2.5, -500, -20)):
                numbers = (unit * own for own in (P, 16, 8, 0, M / 2, M))
                lines.append(",".join([*member.split("/"), case, str(station), *(f"{own:g}" for own in numbers)]))
    return "\n".join(lines) + "\n"


def without(model, *texts):
    return "\n".join(line for line in model.splitlines() if not any(text in line for text in texts)) + "\n"


class Imported:
    def __init__(self, folder, model=NEW, table="", **options):
        """`table` is None for no table, and the usual one when empty."""
        source, self.path = folder / "frame.e2k", folder / "frame.toml"
        source.write_text(model + "\n$ END OF MODEL FILE\n", encoding="utf-8")
        self.path.unlink(missing_ok=True)
        loads = None if table is None else folder / "forces.csv"
        if loads:
            loads.write_text(table or forces(old="9.7.4" in model), encoding="utf-8")
        self.said = " ".join(colcheck.import_file(source, self.path, loads, **options).split())
        self.spec = tomli.loads(self.path.read_text(encoding="utf-8"))

    def entry(self, member):
        return next(own for own in self.spec["columns"] if member in own["match"])

    def member(self, name, axis):
        own = self.entry(name)["member"]
        return {key: value for key, value in own.items() if key not in ("x", "y")} | own.get(axis, {})

    def section(self, member):
        return self.spec["sections"][self.entry(member)["section"]]

    def edit(self, old, new):
        text = self.path.read_text(encoding="utf-8")
        assert f"\n{old}" in text
        self.path.write_text(text.replace(f"\n{old}", f"\n{new}", 1), encoding="utf-8")

    def check(self):
        return colcheck.check(self.path)
