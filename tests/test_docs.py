"""The manual's commands and snippets run, and its generated pages are current."""

import re
import runpy
import shlex
import shutil

import pytest
import tomli
from support import BASE, EXAMPLES, ROOT

import colcheck
from colcheck.kit.cases import worked_cases
from colcheck.provisions import METHODS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "specs" / "examples")
    return tmp_path


@pages_with("sh")
def test_commands(page, cli, checkout):
    lines = [
        line.replace("python run.py check", "colcheck check")
        for block in blocks(page, "sh")
        for line in block.splitlines()
    ]
    runs = [cli(*shlex.split(line)[1:]) for line in lines if line.startswith("colcheck ")]
    assert {run.status for run in runs} == {0}, [run.err for run in runs]
    assert all(shown in runs[0].out for shown in blocks(page, "text"))


@pages_with("python")
def test_python(page, cli, checkout):
    (checkout / "snippets.py").write_text("\n\n".join(blocks(page, "python")), encoding="utf-8")
    assert runpy.run_path("snippets.py", run_name="__main__")["result"].cases


@pages_with("toml")
def test_toml(page):
    for block in blocks(page, "toml"):
        assert colcheck.check(colcheck.column(**BASE | tomli.loads(block)), "bs8110")[0].cases


@pages_with("csv")
def test_csv(page, tmp_path):
    (tmp_path / "loads.csv").write_text(blocks(page, "csv")[0])
    assert colcheck.load(EXAMPLES / "column.toml", tmp_path / "loads.csv").columns[0].loads.names == ["Gravity", "Wind"]


def test_generated_pages_are_current():
    made = runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]()
    assert [path.name for path, text in made.items() if path.read_text(encoding="utf-8") != text] == []


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))]
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_every_method_and_the_count_of_cases_are_as_stated():
    methods = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    assert [id for id in METHODS if f"`{id}`" not in methods] == []
    count = sum(len(case["expect"]) for code in colcheck.codes().values() for case in worked_cases(code))
    assert f"- {count} published and recomputed" in (ROOT / "README.md").read_text(encoding="utf-8")
