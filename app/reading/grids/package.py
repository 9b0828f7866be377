"""The zip archive of an .xlsx or .xlsb workbook, and the links between its parts."""

import posixpath
from typing import IO
from xml.etree.ElementTree import Element, parse
from zipfile import ZipFile


def local_name(name: str) -> str:
    """Namespaces differ between Excel's ordinary and strict formats, so they are ignored."""
    return name.rpartition("}")[2]


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        found = [path for kind, path in self._links("").values() if kind == "officeDocument"]
        self.main = found[0] if found else "xl/workbook.xml"
        self._parts = self._links(self.main)

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._names.get(path.lower(), path))

    def xml(self, path: str) -> Element:
        with self.open(path) as part:
            return parse(part).getroot()

    def worksheet(self, link: str) -> str | None:
        """None for a chart or a macro sheet."""
        kind, path = self._parts[link]
        return path if kind == "worksheet" else None

    def part(self, kind: str) -> str | None:
        usual = posixpath.join(posixpath.dirname(self.main), kind + posixpath.splitext(self.main)[1])
        paths = [*(path for own, path in self._parts.values() if own == kind), usual]
        return next((path for path in paths if path.lower() in self._names), None)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in (self.xml(listing) if listing.lower() in self._names else ())
        }
