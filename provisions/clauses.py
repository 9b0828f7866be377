"""Where a rule comes from, and how far that was checked."""

from enum import Enum

from attrs import frozen


class Evidence(Enum):
    """How far a clause was checked: STANDARD, SECONDARY, PARTLY, UNVERIFIED or DOUBTFUL. `meaning` says more."""

    STANDARD = "standard"
    SECONDARY = "secondary"
    PARTLY = "partly"
    UNVERIFIED = "unverified"
    DOUBTFUL = "doubtful"

    @property
    def confirmed(self) -> bool:
        return self in (Evidence.STANDARD, Evidence.SECONDARY)

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]


STANDARD, SECONDARY, PARTLY, UNVERIFIED, DOUBTFUL = Evidence
UNCONFIRMED = (UNVERIFIED, DOUBTFUL)

_MEANINGS = {
    STANDARD: "seen in the standard's own text",
    SECONDARY: "seen in a textbook, paper, manual or other program",
    PARTLY: "seen in part; most often the formula but not the clause number",
    UNVERIFIED: "not checked against any source",
    DOUBTFUL: "not checked against any source, and uncertain; the safe reading is used",
}


@frozen
class Clause:
    """`evidence` is None for the two bases that are no clause: mechanics and assumption."""

    document: str
    number: str
    evidence: Evidence | None
    title: str = ""

    @property
    def basis(self) -> str:
        """One of "clause", "mechanics" or "assumption"."""
        return "clause" if self.evidence else self.number

    @property
    def needs_checking(self) -> bool:
        """Whether its wording or number has not been seen in a source."""
        return self.evidence is not None and not self.evidence.confirmed


def with_evidence(clause: Clause) -> str:
    return f"{clause.number} ({clause.evidence.value})" if clause.evidence else clause.number


MECHANICS = Clause("", "mechanics", None)
ASSUMPTION = Clause("", "assumption", None)


@frozen
class Document:
    """A standard or a publication. Call it to cite it: `CODE("3.8.2.4", SECONDARY)`."""

    name: str

    def __call__(self, number: str, evidence: Evidence, title: str = "") -> Clause:
        if not number.strip() or not isinstance(evidence, Evidence):
            raise ValueError("a clause needs a number and an evidence level")
        return Clause(self.name, number, evidence, title)
