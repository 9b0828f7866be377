"""Real bars and ties that meet strength, shear and the code's detailing limits."""

from collections.abc import Iterator, Sequence
from itertools import product

from attrs import evolve, frozen

from colcheck.checking.detailing import checks_restraint, legs_needed
from colcheck.checking.jobs import Job
from colcheck.checking.results import Result
from colcheck.checking.runner import check_jobs
from colcheck.checking.ties import CLOSEST_USUAL, Spacing, tie_sizes, widest_spacing, worst_in_shear
from colcheck.designing.candidates import Candidate, candidates, widest_bar_spacing
from colcheck.designing.rebuilding import plain_ties, rebuilt, with_column
from colcheck.errors import InputError
from colcheck.model import Column, Members, Spec
from colcheck.provisions import Loads
from colcheck.provisions.cage import cage_of
from colcheck.provisions.tie_layout import Legs, links_of
from colcheck.reading.bar_sizes import BarSize, bar_size, named_like
from colcheck.reading.naming import bars_text, ties_text

_TOO_WIDE = "bar spacing: the bars would stand too far apart"
_MOST_WITHOUT_TIES = 12
"""More bars hardly help where no ties will do, so the search then ends."""


@frozen(eq=False)
class Arrangement:
    """`column` is the designed column, and `result` its check."""

    bars: str
    ties: str
    area: float
    column: Column
    result: Result


class NoTiesError(Exception):
    pass


class Obstacles:
    """The limits that stopped a member's trials, each with the first bars that met it."""

    UNSAFE = "mechanics: strain compatibility fails"

    def __init__(self) -> None:
        self._first: dict[str, tuple[float, str]] = {}
        self._without_ties = 0

    @property
    def hopeless(self) -> bool:
        return self._without_ties >= _MOST_WITHOUT_TIES

    def add(self, obstacle: str, candidate: Candidate, of_ties: bool = False) -> None:
        clause, _, why = obstacle.partition(":")
        text = f"{obstacle} ({candidate.number} bars of {candidate.size.name})"
        self._first.setdefault(clause + why[:12] * (clause != "geometry"), (candidate.area, text))
        self._without_ties += of_ties

    def text(self, everything: Sequence[Candidate]) -> str:
        if not everything:
            return "bar size: every bar of the set is larger than the corner bars"
        largest = max(everything, key=lambda own: own.area)
        # What stopped the lightest bars is the cause, and the rest is why more would not do.
        texts = [text for _, text in sorted(self._first.values(), key=lambda own: own[0])]
        stopped = [text for text in texts if not text.startswith(_TOO_WIDE)] or texts
        too_little = f"the most that fits from the bar set, {largest.number} bars of {largest.size.name}, is too little"
        return "; ".join(stopped) or f"bar spacing: {too_little}"


def arrangement_of(result: Result) -> Arrangement:
    column, bars = result.subject, result.subject.spec["bars"]
    text = bars_text(column) + (f" (nx {bars['nx']}, ny {bars['ny']})" if "nx" in bars else "")
    return Arrangement(text, ties_text(column), column.cross_section.section.steel_area, column, result)


def choose_bars(
    job: Job, required: float, sizes: Sequence[BarSize], wanted: int
) -> tuple[list[Arrangement], str | None]:
    """The best `wanted` arrangements that pass; if there are none, the limits that stopped them."""
    everything, loads = candidates(job.column, sizes), worst_in_shear(job)
    found: list[Arrangement] = []
    obstacles = Obstacles()
    for candidate in (own for own in everything if own.area >= required):
        try:
            if isinstance(outcome := _try(job, loads, candidate), str):
                obstacles.add(outcome, candidate)
            else:
                found.append(arrangement_of(outcome))
        except InputError as error:
            obstacles.add(f"geometry: {error.problem}", candidate)
        except NoTiesError as error:
            obstacles.add(str(error), candidate, of_ties=True)
        if len(found) == wanted or obstacles.hopeless:
            break
    return found, None if found else obstacles.text(everything)


def _try(job: Job, loads: Loads, candidate: Candidate) -> Result | str:
    table = plain_ties(job.column)
    if isinstance(trial := on_bars(job, candidate, table), str):
        return trial
    ties = choose_ties(trial, [(job.column.members, loads)], table)
    result = check_jobs([with_column(job, rebuilt(job.column, bars=candidate.bars, ties=ties))])[0]
    return fault_of(result) or result


def on_bars(job: Job, candidate: Candidate, ties: Spec) -> Job | str:
    """Or the limit that these bars break, whatever the loads."""
    column = rebuilt(job.column, bars=candidate.bars, ties=ties)
    section = column.cross_section.section
    if "at" not in candidate.bars and cage_of(section).greatest_spacing > widest_bar_spacing(column) + 1e-6:
        return _TOO_WIDE
    trial = with_column(job, column)
    trial.code.check_bars(calc := trial.code.new_calc())
    if calc.trace.findings:
        return str(calc.trace.findings[0])
    if "at" not in candidate.bars and checks_restraint(trial.code) and legs_needed(trial.code) is None:
        return "cross-ties: they cannot hold these bars"
    # A table's loads are also checked reversed only if the file's own section is unsymmetric.
    if column._link.member and job.code.section.doubly_symmetric and not section.doubly_symmetric:
        return "symmetry: the section would lose it"
    return trial


def fault_of(result: Result) -> str | None:
    """Why a checked column is no design."""
    if result.status != "pass":
        return result.reasons[0]
    # A design is the program's own choice, so it does not lean on a method that is on the unsafe side.
    return None if (result.exact_utilisation or 0) <= 1 else Obstacles.UNSAFE


def choose_ties(job: Job, demands: Sequence[tuple[Members, Loads]], table: Spec) -> Spec:
    """The lightest ties, not below the file's, that need not stand very close; at their widest practical spacing."""
    own = [bar_size(table["size"])] if "size" in table else []
    larger = [size for size in tie_sizes(job) if not own or size.diameter > own[0].diameter + 0.6]
    best, obstacle = dict(table), "ties: the catalogue has none that is large enough"
    widest = 0.0
    sizes = [size for size in (*own, *larger) if _is_large_enough(job, size)]
    options = sorted(product(sizes, _legs(job)), key=lambda pair: pair[0].area * sum(pair[1] or (2, 2)))
    for size, legs in options:
        ties = {key: value for key, value in table.items() if key not in ("spacing", "legs")}
        ties["size"] = named_like(size, table.get("size", "")).name
        ties |= {"legs": {"x": legs[0], "y": legs[1]}} if legs else {}
        # With `cover`, the size of the ties moves the bars.
        trial = with_column(job, rebuilt(job.column, ties=ties))
        if legs and legs != _at_least(legs, legs_needed(trial.code)):
            continue
        spacing = _widest_for_all(trial, demands, size, legs)
        if not isinstance(spacing, Spacing):
            obstacle = spacing
            if "whatever the ties" in obstacle:
                break
        elif spacing.length > widest:
            best, widest = ties | {"spacing": spacing.text}, spacing.length
            if widest >= CLOSEST_USUAL or job.code.ties.spiral:
                break
    if not widest:
        raise NoTiesError(obstacle)
    return best


def _widest_for_all(
    job: Job, demands: Sequence[tuple[Members, Loads]], size: BarSize, legs: Legs | None
) -> Spacing | str:
    found = []
    for members, loads in demands:
        spacing = widest_spacing(evolve(job, column=evolve(job.column, members=members)), loads, size, legs)
        if not isinstance(spacing, Spacing):
            return spacing
        found.append(spacing)
    return min(found)


def _is_large_enough(job: Job, size: BarSize) -> bool:
    trial = evolve(job.code.ties, diameter=size.diameter, area=size.area, spacing=None)
    job.code.check_ties(calc := job.code.new_calc(), trial)
    return not calc.trace.findings


def _legs(job: Job) -> Iterator[Legs | None]:
    """Those that hold the bars, and then more for shear, as far as there are bars for them."""
    code = job.code
    needed = legs_needed(code) if checks_restraint(code) else code.ties.legs
    if code.cage.is_round or needed is None:
        yield None
        return
    most = links_of(code.cage).most_legs
    x, y = _at_least(needed, code.ties.legs)
    more = ((x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1), (x + 2, y + 2), most)
    yield from dict.fromkeys((min(own[0], most[0]), min(own[1], most[1])) for own in more)


def _at_least(legs: Legs, others: Legs | None) -> Legs:
    return (max(legs[0], others[0]), max(legs[1], others[1])) if others else legs
