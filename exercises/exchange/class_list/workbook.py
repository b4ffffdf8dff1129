"""A program that turns an XLSX, XLS or ODS file on standard input into JSON rows.

It runs in a process of its own: calamine allocates the whole rectangle between the first and the last
cell, so one stray cell in a far corner of a small file would otherwise take the server down with it.
"""

import contextlib
import io
import itertools
import json
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 160 * 1024 * 1024
# Repeated rows and shared texts make a file of a few hundred bytes into millions of cells.
MAX_CELLS = 500_000  # in the rectangles of all the sheets, filled or not
MAX_CHARACTERS = 2_000_000
MAX_SHEETS = 100
LOCKED, UNREADABLE, TOO_LARGE = 10, 11, 12  # exit codes


def limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_CPU, (1, 1))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def read_sheets(data: bytes, max_rows: int, max_columns: int) -> dict[str, list[tuple[int, list[str]]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    visible = [
        about.name
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
    ]
    if len(visible) > MAX_SHEETS:
        raise MemoryError
    sheets: dict[str, list[tuple[int, list[str]]]] = {}
    cells = characters = 0
    for name in visible:
        sheet = book.get_sheet_by_name(name)
        if sheet.end is None:
            continue
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells > MAX_CELLS:
            raise MemoryError
        sheets[name] = []
        filled = ((number, row) for number, row in enumerate(sheet.iter_rows(), 1) if any(row))
        for number, row in itertools.islice(filled, max_rows):
            texts = [str(cell).removesuffix(".0") for cell in row[:max_columns]]
            characters += sum(map(len, texts))
            if characters > MAX_CHARACTERS:
                raise MemoryError
            sheets[name].append((number, texts))
    return sheets


def main() -> None:
    limit_memory()
    try:
        sheets = read_sheets(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2]))
    except PasswordError:
        sys.exit(LOCKED)
    except BaseException as error:  # a Rust panic is no `Exception`
        sys.exit(TOO_LARGE if isinstance(error, MemoryError) or "limit exceeded" in str(error) else UNREADABLE)
    print(json.dumps(sheets))


if __name__ == "__main__":
    main()
