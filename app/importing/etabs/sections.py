"""Materials and sections, with their bars and ties."""

import math
import re
from collections import defaultdict
from typing import Any

from colcheck.errors import InputError
from colcheck.importing.building import written
from colcheck.importing.draft import BLANK
from colcheck.importing.etabs.designer import Designer, NotImportedError
from colcheck.importing.etabs.model import Model
from colcheck.importing.etabs.records import NOTHING, Thing
from colcheck.importing.etabs.restraint import Size
from colcheck.model import Spec
from colcheck.reading.bar_sizes import bar_size
from colcheck.reading.blanks import blanks_in
from colcheck.reading.cross_section import read_geometry
from colcheck.reading.node import Node
from colcheck.reading.shapes import read_outline

_LIMBED = {"concrete l": "L", "concrete tee": "T"}
_TURNABLE = ("rectangle", "circle")
_SWAPPED = {"b": "h", "h": "b", "tw": "tf", "tf": "tw", "nx": "ny", "ny": "nx", "x": "y", "y": "x"}
_NAMED_BARS = (*(f"#{number}" for number in (*range(3, 12), 14, 18)), *(f"{mm} mm" for mm in range(5, 61)))
_CANADIAN_BARS = tuple(f"{number}M" for number in (10, 15, 20, 25, 30, 35, 45, 55))
_LIGHT = (10e-6, 21.5e-6)
_MOST_ON_A_FACE = 1000


class Sections:
    """Those that columns use. `remarks` has the names of the sections that each sentence is about."""

    def __init__(self, model: Model, by_cubes: bool) -> None:
        self._model, self._units, self._by_cubes = model, model.units, by_cubes
        self._rebars = model.records.named("REBARDEFINITION")
        self._designer = Designer(model, self.bar_named)
        self._names: dict[tuple[str, str], str] = {}
        self.materials: dict[str, Spec] = {}
        self.specs: dict[str, dict[str, Any]] = {}
        self.sizes: dict[str, Size] = {}
        self.problems: dict[str, str] = {}
        """Why a section has blanks."""
        self.remarks: defaultdict[str, list[str]] = defaultdict(list)

    def add(self, section: str, material: str) -> str:
        """Its name in the project."""
        if (section, material) not in self._names:
            is_own = material == self._model.sections.get(section, NOTHING).text("MATERIAL")
            name = _unused((section or "no section") + f" in {material}" * (not is_own), self.specs)
            self._names[section, material] = name
            self.specs[name] = self._spec(name, section, material)
        return self._names[section, material]

    def turned(self, name: str) -> str | None:
        """The section with x and y changed over, if that needs no sign."""
        spec = self.specs[name]
        if spec["shape"] not in _TURNABLE or "at" in spec["bars"]:
            return None
        if (turned := _swapped(spec)) == spec or name in self.problems:
            return name
        if self.specs.get(other := f"{name} turned") != turned:
            self.specs[other := _unused(other, self.specs)] = turned
        return other

    def _spec(self, name: str, section: str, material: str) -> dict[str, Any]:
        model = self._model
        frame, cage = model.sections.get(section, NOTHING), model.reinforcement.get(section, NOTHING)
        shape: Spec = {"shape": "rectangle", "b": BLANK, "h": BLANK}
        rest: dict[str, Any] = {"bars": {"size": BLANK, "cover": BLANK}}
        steel = cage.text("LONGBARMATERIAL")
        try:
            if frame.word("SHAPE") == "sd section":
                shape, material, steel = self._designer.outline(section)
                self._measure(section, shape)
                rest, remark = self._designer.bars(section, shape)
            else:
                self._measure(section, shape := self._shape(frame))
                rest, remark = self._cage(cage, shape, material)
            rest = self._fitted(name, shape, rest)
            self.remarks[remark].append(name)
        except NotImportedError as problem:
            self.problems[name] = str(problem)
            shape = shape if section in self.sizes else {"shape": "rectangle", "b": BLANK, "h": BLANK}
            rest = {"bars": {"size": BLANK, "cover": BLANK}}
        own = self._material(material, steel)
        if list(blanks_in(self.materials[own])):
            self.problems.setdefault(name, "the model lacks the strength of its concrete or of its bars")
        return {"material": own, **shape, **rest}

    def _shape(self, frame: Thing) -> Spec:
        def sizes(**keys: str) -> Spec:
            return {key: self._units.size(frame.number(own) * self._model.length) for key, own in keys.items()}

        shape = frame.word("SHAPE")
        if shape in ("rectangular", "concrete rectangular"):
            return {"shape": "rectangle", **sizes(b="B", h="D")}
        if shape in ("circle", "concrete circle"):
            return {"shape": "circle", **sizes(diameter="D")}
        if shape in _LIMBED:
            if frame.number("TWB") not in (0, frame.number("TW")):
                raise NotImportedError("its web tapers")
            return {"shape": _LIMBED[shape], **sizes(b="B", h="D", tw="TW", tf="TF")}
        raise NotImportedError(
            f'its shape is "{frame.text("SHAPE")}"' if shape else "the model does not give its shape"
        )

    def _measure(self, section: str, shape: Spec) -> None:
        try:
            outline = read_outline(Node(shape))
        except InputError as error:
            raise NotImportedError(f"its outline cannot be used ({error})") from None
        (width, depth), inertia = outline.size, outline.inertia
        self.sizes[section] = Size(depth, width, float(inertia[1, 1]), float(inertia[0, 0]), outline.area)

    def _cage(self, cage: Thing, shape: Spec, concrete: str) -> tuple[dict[str, Any], str]:
        model, units = self._model, self._units
        pattern = re.fullmatch(r"r-(\d{1,4})-(\d{1,4})|c-(\d{1,4})", cage.word("PATTERN"))
        if not pattern or cage.word("TYPE") != "column":
            raise NotImportedError("the model gives it no bars as a column")
        if not all(2 <= int(count) <= _MOST_ON_A_FACE for count in filter(None, pattern.groups())):
            raise NotImportedError(f'its pattern is "{cage.text("PATTERN")}"')
        is_given, remark = cage.word("DESIGNCHECK") == "check", ""
        bars: dict[str, Any]
        if shape["shape"] in _LIMBED.values():
            bars, is_given, remark = {"count": 24, "layout": "perimeter"}, False, "guessed"
        elif pattern[3]:
            bars = {"count": int(pattern[3])} | ({} if shape["shape"] == "circle" else {"layout": "ring"})
        else:
            bars = {"nx": int(pattern[2]), "ny": int(pattern[1])}
        bars["edge" if model.is_old else "cover"] = units.size(cage.number("COVER") * model.length)
        ties: dict[str, Any] = {"kind": "spiral" if cage.word("TRANSREINF") == "spiral" else "tied"}
        if is_given:
            size = self.bar_named(cage.text("REBAR")) if "REBAR" in cage else self._bar(cage.number("LONGBARAREA"))
            corner = self._bar(cage.number("CORNERBARAREA")) if cage.number("CORNERBARAREA") else size
            bars = {"size": size, **bars} | ({"corner": corner} if corner != size and "nx" in bars else {})
            ties |= self._ties(cage, "nx" in bars)
        if "CONFINEBARMATERIAL" in cage:
            fy, fyt = (self._strength(cage.text(own), "FY") for own in ("LONGBARMATERIAL", "CONFINEBARMATERIAL"))
        else:
            fy, fyt = (self._strength(concrete, key) for key in ("FY", "FYS"))
        ties |= {"fy": fyt} if fyt not in (fy, BLANK) else {}
        remark = remark or ("unsized" if not is_given else "" if "size" in ties else "no ties")
        return {"bars": bars, "ties": ties}, remark

    def _ties(self, cage: Thing, has_legs: bool) -> Spec:
        ties: dict[str, Any] = {}
        if cage.number("CONFINEBARAREA") > 0:
            ties["size"] = self._bar(cage.number("CONFINEBARAREA"))
        if cage.number("CONFINEBARSPACING") > 0:
            ties["spacing"] = self._units.size(cage.number("CONFINEBARSPACING") * self._model.length)
        legs = {"x": int(cage.number("NUMCONFINEBARS3")), "y": int(cage.number("NUMCONFINEBARS2"))}
        return ties | ({"legs": legs} if has_legs and 2 <= min(legs.values()) <= max(legs.values()) <= 50 else {})

    def _fitted(self, name: str, shape: Spec, rest: dict[str, Any]) -> dict[str, Any]:
        """ETABS lets bars overlap. Where they are only a pattern for design, it is thinned until they do not."""
        bars, reinforced = dict(rest["bars"]), "size" in rest["bars"] or "at" in rest["bars"]
        while True:
            try:
                read_geometry(Node(shape), Node(bars), Node(dict(rest.get("ties", {}))), self._units.system)
                break
            except InputError as error:
                crowded = self._most_crowded(shape, bars)
                if reinforced or not crowded:
                    raise NotImportedError(f"its bars do not fit it ({error.problem})") from None
                bars[crowded] = max(bars[crowded] * 3 // 4, 4 if crowded == "count" else 2)
        if bars != rest["bars"]:
            self.remarks["thinned"].append(name)
        return {**rest, "bars": bars}

    def _most_crowded(self, shape: Spec, bars: Spec) -> str | None:
        if "count" in bars:
            return "count" if bars["count"] > 4 else None
        sides = dict(zip(("nx", "ny"), read_outline(Node(shape)).size, strict=True))
        return min((key for key in sides if bars[key] > 2), key=lambda key: sides[key] / bars[key], default=None)

    def bar_named(self, name: str) -> str:
        return self._bar(self._rebars.get(name, NOTHING).number("AREA"))

    def _bar(self, area: float) -> str:
        """A standard size where one has that area, since the user may have renamed the model's own."""
        area *= self._model.length**2
        if not 10 <= area <= 5000:
            raise NotImportedError("the model does not give the size of its bars")
        name = min((*_NAMED_BARS, *_CANADIAN_BARS), key=lambda own: abs(bar_size(own).area - area))
        if abs(bar_size(name).area / area - 1) > 0.006:
            return f"{math.sqrt(4 * area / math.pi):.4g} mm"
        return name

    def _strength(self, material: str, key: str) -> str:
        value = self._model.materials.get(material, NOTHING).number(key) * self._model.stress
        return self._units.stress(value) if 1 < value < 10_000 else BLANK

    def _material(self, concrete: str, bars: str) -> str:
        """Version 9 keeps the strength of the bars with the concrete."""
        model = self._model
        spec = {
            "concrete": {"fcu" if self._by_cubes else "fc": self._strength(concrete, "FC")},
            "steel": {"fy": self._strength(bars or concrete, "FY")},
        }
        if _LIGHT[0] < (weight := model.unit_weight(concrete)) < _LIGHT[1]:
            spec["concrete"]["density"] = written(
                weight, "pcf" if self._units.system == "US" else "kN/m3", "unit weight"
            )
        Es = model.materials.get(bars, NOTHING).number("E") * model.stress
        if 1e4 < Es < 1e6 and abs(Es / 200_000 - 1) > 0.005:
            spec["steel"]["Es"] = self._units.stress(Es)
        name = " with ".join(filter(None, [concrete or "no material", bars]))
        if self.materials.get(name) != spec:
            self.materials[name := _unused(name, self.materials)] = spec
        return name


def _swapped(spec: Spec) -> dict[str, Any]:
    own = {key: spec[_SWAPPED.get(key, key)] for key in spec}
    return {key: _swapped(value) if isinstance(value, dict) else value for key, value in own.items()}


def _unused(name: str, taken: Spec) -> str:
    name, number = name[:150], 1 + (name == BLANK)
    while (numbered := name + f" ({number})" * (number > 1)) in taken:
        number += 1
    return numbered
