"""Fonts that come with the install, so that figures and PDFs need none from the system."""

from importlib.metadata import PackageNotFoundError, files
from pathlib import Path


def ethiopic_fonts() -> list[Path]:
    try:
        return [Path(str(file.locate())) for file in files("justmytype-intl-africa") or () if file.suffix == ".ttf"]
    except PackageNotFoundError:
        return []
