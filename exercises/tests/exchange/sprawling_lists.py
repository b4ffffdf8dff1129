"""Small files that hold, or claim to hold, far more than any class list."""

import io
import zipfile

_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def ods(rows, columns, text="Novák Jan", sheets=1):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}<text:p>{text}</text:p></table:table-cell>'
    tables = [f'<table:table table:name="{name}">{row}</table:table-row></table:table>' for name in range(sheets)]
    body = f"<office:body><office:spreadsheet>{''.join(tables)}</office:spreadsheet></office:body>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {_NAMESPACES}>{body}</office:document-content>")
    return file.getvalue()


def _filled(unit, start=""):
    return (start + unit * (2_000_000 // len(unit.encode()))).encode()


SPRAWLING = {
    "ODS, repeated rows and columns": lambda: ods(4000, 256),
    "ODS, a million rows": lambda: ods(1_000_000, 16),
    "ODS, a long text repeated": lambda: ods(1000, 100, "Novák " * 5000),
    "ODS, many sheets": lambda: ods(60, 30, sheets=100),
    "ODS, wide": lambda: ods(60, 256),
    "HTML, spanned cells": lambda: _filled('<tr><td colspan="255"><td>a', "<table>"),
    "HTML, few tags and many cells": lambda: b"<table>" + b'<tr><td colspan="255"><td>a' * 20_000,
    "HTML, empty rows": lambda: _filled("<tr>", "<table>"),
    "HTML, open tags": lambda: _filled("<a ", "<table><tr><td>"),
    "HTML, one endless tag": lambda: _filled("a ", "<table><tr><td "),
    "CSV, short cells": lambda: _filled("a;b,c|d\t" * 60 + "\n"),
    "CSV, long cells": lambda: _filled(("ř" * 390 + "@;") * 40 + "\n"),
    "CSV, empty cells": lambda: _filled(";,|\t" * 10 + "\n"),
    "CSV, empty lines": lambda: _filled("\n"),
    "CSV, one line": lambda: _filled("Jan Novák;"),
    "CSV, no names": lambda: _filled(("Ab Cd " * 6 + ";") * 12 + "\n"),
}
