"""The teacher's guide quotes the screen in bold, so a reworded button must be reworded there too."""

import gettext
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def guide(language):
    return (ROOT / "docs" / f"teacher-guide.{language}.md").read_text(encoding="utf-8")


def quoted(language):
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(guide(language).split()))
    return [words for path in bold for words in path.split(" → ")]


def test_both_guides_quote_the_same_words_of_the_screen():
    catalogue = gettext.translation("django", ROOT / "config" / "locale", ["cs"])._catalog
    # A key is the English text, after its context if it has one. Those of plurals are tuples.
    texts = [(key, czech) for key, czech in catalogue.items() if isinstance(key, str)]
    on_screen = {(key.rpartition("\x04")[2], czech.replace("\xa0", " ")) for key, czech in texts}
    pairs = list(zip(quoted("en"), quoted("cs"), strict=True))
    assert pairs
    assert [pair for pair in pairs if pair not in on_screen] == []


@pytest.mark.parametrize("language", ["en", "cs"])
def test_the_guide_shows_the_pictures_of_its_language(language):
    shown = set(re.findall(r"\(images/(.+?)\)", guide(language)))
    assert shown
    assert shown == {image.name for image in (ROOT / "docs" / "images").glob(f"*.{language}.png")}
