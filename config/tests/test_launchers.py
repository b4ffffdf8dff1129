import os
import plistlib
import subprocess

from config.launchers import launcher_files
from config.tests.installation import wait_for


def test_the_windows_launcher_opens_no_console_and_keeps_an_odd_folder():
    [(name, content)] = launcher_files("win32", r"C:\Py 3\python.exe", r"C:\Věra & 100%", "").items()
    assert name == "Zeroline.cmd"
    assert content.decode().split("\r\n")[2:4] == [
        r'set "ZEROLINE_DATA_DIR=C:\Věra & 100%%"',
        r'start "" "C:\Py 3\pythonw.exe" -P -m config open --no-terminal',
    ]


def test_the_macos_launcher_runs_python_with_its_data_folder(tmp_path):
    (python := tmp_path / "my python").write_text(f'#!/bin/sh\necho "$ZEROLINE_DATA_DIR $*" > {tmp_path}/ran\n')
    python.chmod(0o755)
    script, about = launcher_files("darwin", str(python), "/Věra's $data", "").values()
    assert plistlib.loads(about)["CFBundleExecutable"] == "Zeroline"
    subprocess.run(["sh"], input=script, check=True, env=os.environ)
    ran = wait_for(lambda: (tmp_path / "ran").exists() and (tmp_path / "ran").read_text())
    assert ran == "/Věra's $data -P -m config open --no-terminal\n"


def test_a_desktop_entry_escapes_what_its_format_reserves():
    [entry] = launcher_files("linux", "/bin/python", '/a "b" $c 100%', "/icon.svg").values()
    assert r'''"ZEROLINE_DATA_DIR=/a \\"b\\" \\$c 100%%" "/bin/python"''' in entry.decode()
