"""Text copied from CAD or the web, without its markup: DXF, SolidWorks, LaTeX and HTML."""

import html
import re

from django.utils.translation import gettext as _

from fits.iso286.refusal import Refusal

_MAY_BE_MARKUP = re.compile(r"[\\$^_{<&\[Æ]|%%[dD]")
_SIGNS = {
    "<MOD-DIAM>": "Ø",
    "<MOD-PM>": "±",
    "<MOD-DEG>": "°",
    "<HOLE-DEPTH>": "↧",
    "<HOLE-SPOT>": "⌴",
    "%%d": "°",
    "%%D": "°",
    "Æ": "Ø",  # the Symbol font has its diameter sign at this letter's place
}
_SIZE_LEFT_OUT = re.compile(r"<>|<DIM>")

_IS_DXF = re.compile(r"\\S[^;]*;|\{\\[A-Zf][^;{}]*;|\A\\[A-Zf][^;{}]*;")
_DXF_STACK = re.compile(r"\\S([^;^/#]*)[\^/#]([^;]*);")
_DXF_FORMAT = re.compile(r"\\[ACFHQTWfp][^;\\]*;|\\[LlOoKk]|[{}]")
_DXF_CHARACTER = re.compile(r"\\U\+([0-9A-Ca-cEeFf][0-9A-Fa-f]{3})")

_LATEX_FRAME = re.compile(r"\$+|\\[()\[\]]|\[/?(?:tex|itex|math|latex)\]|\\(?:left|right|displaystyle|rm)(?![a-z])")
_LATEX_SIGNS = {
    "varnothing|diameter|emptyset|oslash|varphi|phi|Phi|O": "Ø",
    "pm": "±",
    "times": "×",
    "mu|textmu": "µ",
    "circ": "°",
    "qquad|quad": " ",
}
_LATEX_SPACE = re.compile(r"\\[,;:! ]")
_LATEX_FONT = re.compile(r"\\(?:mathrm|mathit|mathbf|mathsf|text|textrm|mbox) ?\{([^{}]*)\}")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac ?\{([^{}]*)\} ?\{([^{}]*)\}")
_GRADE_AS_INDEX = re.compile(r"(?<![A-Za-z])(?!mm)([A-Za-z]{1,2})_\{? ?([0-9]+) ?\}?")
_RAISED_OR_LOWERED = re.compile(r"[\^_] ?(?:\{([^{}]*)\}|([+-]?[0-9][0-9.,]*|°))")
_HTML_SCRIPT = re.compile(r"</?su[bp]>")


def without_markup(text: str) -> str:
    r"""
    >>> " ".join(without_markup(r"\A1;%%c48{\H0.7x;\S+0.039^ 0;}").split())
    '%%c48 +0.039/0'
    >>> " ".join(without_markup(r"$\varnothing 44_{-0.16}^{0}\,\mathrm{mm}$").split())
    'Ø 44 -0.16 0 mm'
    """
    if not _MAY_BE_MARKUP.search(text):
        return text
    if _SIZE_LEFT_OUT.search(text):
        message = _("In text from CAD, <> stands for the measured size, which is not given. Put the size in its place.")
        raise Refusal("missing_size", message)
    text = _DXF_CHARACTER.sub(lambda match: chr(int(match[1], 16)), _HTML_SCRIPT.sub(" ", html.unescape(text)))
    for code, sign in _SIGNS.items():
        text = text.replace(code, sign)
    return _without_dxf(text) if _IS_DXF.search(text) else _without_latex(text)


def _without_dxf(text: str) -> str:
    def on_one_line(stack: re.Match[str]) -> str:
        upper, lower = stack[1].strip(), stack[2].strip()
        return f" {upper}/{lower} " if upper and lower else f" {upper}{lower} "

    text = _DXF_FORMAT.sub("", _DXF_STACK.sub(on_one_line, text))
    return re.sub(r"\\[PX~]", " ", text)


def _without_latex(text: str) -> str:
    if _LATEX_FRAME.search(text):
        text = _LATEX_FRAME.sub("", text).replace("~", " ")
    text = _LATEX_SPACE.sub(" ", text.replace("{,}", ","))
    for commands, sign in _LATEX_SIGNS.items():
        text = re.sub(rf"\\(?:{commands})(?![A-Za-z])", sign, text)
    text = _LATEX_FRACTION.sub(r" \1/\2 ", _LATEX_FONT.sub(r"\1", text))
    text = _RAISED_OR_LOWERED.sub(lambda match: f" {match[1] or match[2] or ''} ", _GRADE_AS_INDEX.sub(r"\1\2", text))
    return re.sub(r"µ +m\b", "µm", text.replace("{", "").replace("}", ""))
