"""The manual's examples and tables are held to the product."""

import re
from pathlib import Path

import pytest

import aavartham
from aavartham.audio.gamakas.rules import rule_for
from aavartham.model.ragas import find_raga
from aavartham.model.swara import Swara
from aavartham.session.studio import Studio
from aavartham.ui.app import AavarthamApp
from aavartham.ui.command import by_title

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def examples(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    ("ending", "text"), [each for page in ROOT.glob("docs/notations/*") for each in examples(page)]
)
def test_each_notations_example_opens_without_a_warning(ending, text):
    song = aavartham.loads(text, f"example.{ending}")
    assert len(song.notes) >= 8
    assert [each.message for each in song.diagnostics if each.severity != "info"] == []


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(dict(examples(ROOT / "docs/api.md"))["python"], {})
    assert capsys.readouterr().out.startswith("0 1/2 G3 4\n")


def test_the_example_rules_come_before_the_bundled_ones():
    rules = dict(examples(ROOT / "docs/sound.md"))["yaml"]
    assert rule_for(find_raga("Mohanam"), Swara.parse("D2"), True, 1, rules).kind == "plain"


def test_every_key_is_listed():
    page, keymap = (
        (ROOT / "docs/keys.md").read_text("utf-8").replace("\\|", "|"),
        AavarthamApp(Studio(None)).stage.keymap,
    )
    for commands in (keymap.usual, keymap.in_grid, keymap.in_sheet):
        for title, keys in by_title(commands).items():
            assert f"| {' '.join(f'`{key}`' for key in keys.split())} | {title} |" in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
