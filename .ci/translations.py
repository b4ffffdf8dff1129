"""Check that every message has its Czech, compiled; with --update, bring the catalogue up to date first."""

import ast
import gettext
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = Path("config/locale/cs/LC_MESSAGES/django.po")
COMPILED = CATALOGUE.with_suffix(".mo")
SENTENCE = re.compile(r'^msgstr\S* ".{25,}"$', re.MULTILINE)  # shorter ones are names, which are also read as input
ONE_LETTER_WORD = re.compile(r'(?<=[ "(„\xa0])([aikosuvzAIKOSUVZ]) ')


def run(folder, *command, text=None):
    return subprocess.run(command, cwd=folder, check=True, input=text, stdout=subprocess.PIPE, encoding="utf-8").stdout


def tied(catalogue):
    """Czech leaves no one-letter word at the end of a line. Doing it here keeps the catalogue easy to type."""
    return SENTENCE.sub(lambda found: ONE_LETTER_WORD.sub("\\1\xa0", found[0]), catalogue)


def update(folder):
    options = ["--locale=cs", "--no-location", "--no-wrap", "--no-obsolete", "--verbosity=0"]
    ignored = [f"--ignore={name}" for name in ("tests", "benchmarks", "docs")]
    run(folder, sys.executable, "manage.py", "makemessages", *options, *ignored)
    text = tied((folder / CATALOGUE).read_text(encoding="utf-8"))
    run(folder, "msgfmt", "--check-format", "--output-file", COMPILED, "-", text=text)


def messages(folder):
    with (folder / COMPILED).open("rb") as file:
        return {key: text for key, text in gettext.GNUTranslations(file)._catalog.items() if key}


def hidden_from_gettext():
    """xgettext does not look inside f-strings, so a message there would never be missed."""
    return [
        f"{path.relative_to(ROOT)}:{call.lineno}"
        for package in ("config", "fits", "exercises")
        for path in (ROOT / package).rglob("*.py")
        for text in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(text, ast.JoinedStr)
        for call in ast.walk(text)
        if isinstance(call, ast.Call) and re.fullmatch(r"_|n?p?gettext(_lazy)?", getattr(call.func, "id", ""))
    ]


def main():
    if places := hidden_from_gettext():
        sys.exit(f"Move these messages out of their f-strings: {', '.join(places)}")
    if "--update" in sys.argv:
        update(ROOT)
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(ROOT, Path(scratch) / "copy", ignore=shutil.ignore_patterns(".*")))
        update(copy)
        missing = "".join(run(copy, "msgattrib", kind, CATALOGUE) for kind in ("--untranslated", "--only-fuzzy"))
        if missing:
            sys.exit(f"{missing}\nThese need their Czech in {CATALOGUE}; see `make translations`.")
        if messages(copy) != messages(ROOT):
            sys.exit(f"{COMPILED} is out of date; run `make translations`.")
    print(f"{len(messages(ROOT))} messages, all translated.")


main()
