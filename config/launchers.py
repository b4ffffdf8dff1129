"""The files of a desktop launcher, on each system."""

import plistlib
import shlex
from collections.abc import Sequence
from pathlib import PureWindowsPath

_OPEN = ("-P", "-m", "config", "open", "--no-terminal")


def launcher_files(system: str, python: str, data_folder: str, icon: str) -> dict[str, bytes]:
    """Their contents, by path from the desktop. The first is the one that is run. `system` is a `sys.platform`."""
    if system == "win32":
        return {"Zeroline.cmd": _batch_file(python, data_folder)}
    command = ["env", f"ZEROLINE_DATA_DIR={data_folder}", python, *_OPEN]
    if system == "darwin":
        # The script ends at once, or macOS would not run it again to open the browser a second time.
        script = f"#!/bin/sh\n{shlex.join(command)} >/dev/null 2>&1 &\n"
        about = {"CFBundleExecutable": "Zeroline", "CFBundleName": "Zeroline", "CFBundlePackageType": "APPL"}
        return {
            "Zeroline.app/Contents/MacOS/Zeroline": script.encode(),
            "Zeroline.app/Contents/Info.plist": plistlib.dumps(about),
        }
    entry = (
        f"[Desktop Entry]\nType=Application\nName=Zeroline\nExec={_exec_line(command)}\nIcon={icon}\nTerminal=false\n"
    )
    return {"Zeroline.desktop": entry.encode()}


def _batch_file(python: str, data_folder: str) -> bytes:
    windowless = PureWindowsPath(python).with_name("pythonw.exe")
    lines = [
        "@echo off",
        "chcp 65001 >nul",  # the folders may have Czech letters
        f'set "ZEROLINE_DATA_DIR={data_folder}"',
        f'start "" "{windowless}" {" ".join(_OPEN)}',
    ]
    return "".join(line.replace("%", "%%") + "\r\n" for line in lines).encode()


def _exec_line(command: Sequence[str]) -> str:
    """A desktop entry quotes each argument, and then escapes the backslashes of the whole line again."""
    quoted = []
    for argument in command:
        for sign in '\\"`$':
            argument = argument.replace(sign, "\\" + sign)
        quoted.append(f'"{argument}"')
    return " ".join(quoted).replace("\\", "\\\\").replace("%", "%%")
