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

MEMORY_BYTES = 768 * 1024 * 1024
LOCKED, UNREADABLE, TOO_LARGE = 10, 11, 12  # exit codes


def limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def read_sheets(data: bytes, max_rows: int, max_columns: int) -> dict[str, list[tuple[int, list[str]]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {}
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.start is not None:
            filled = ((number, row) for number, row in enumerate(sheet.iter_rows(), 1) if any(row))
            sheets[about.name] = [
                (number, [str(cell).removesuffix(".0") for cell in row[:max_columns]])
                for number, row in itertools.islice(filled, max_rows)
            ]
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
