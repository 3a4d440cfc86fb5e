"""The manual's examples run, and its list of findings is complete."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in page.read_text()], ids=lambda page: page.name)
def test_the_examples_run(page, command):
    blocks = re.findall(r"```(sh|python)\n(.*?)```", page.read_text(), re.DOTALL)
    assert blocks
    for language, block in blocks:
        if language == "python":
            exec(block, {})
        for line in re.findall(r"^(?:scripts/run )?gearsolid (.*)", block, re.MULTILINE):
            assert command(line).status == 0, line


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_finding_is_documented():
    source = "".join(path.read_text() for path in (ROOT / "gearsolid" / "drives").rglob("*.py"))
    codes = set(re.findall(r'\b(?:error|warning|note)\(\s*"(\w+)"', source))
    assert len(codes) > 10
    assert codes <= set(re.findall(r"`(\w+)`", (ROOT / "docs" / "reports.md").read_text()))
