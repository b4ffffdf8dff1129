"""Serve from the `zeroline` command given, far from any checkout, and see that everything it needs was installed."""

import os
import re
import socket
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

with socket.create_server(("127.0.0.1", 0)) as probe:
    PORT = probe.getsockname()[1]


def get(path):
    request = Request(f"http://127.0.0.1:{PORT}{path}", headers={"Accept-Language": "cs"})
    with build_opener(ProxyHandler({})).open(request, timeout=20) as response:
        return response.read().decode()


def wait_for_page():
    for _ in range(240):
        try:
            return get("/?q=45+H7/f7")
        except OSError:
            time.sleep(0.25)
    sys.exit("The installed server did not answer.")


with tempfile.TemporaryDirectory() as folder:
    command = [sys.argv[1], "serve", "--port", str(PORT)]
    server = subprocess.Popen(command, cwd=folder, env=os.environ | {"ZEROLINE_DATA_DIR": folder})
    try:
        page = wait_for_page()
        assert "největší vůle" in page
        assert "75 µm" in page
        assets = re.findall(r'"(/static/[^"]+)"', page)
        assert len(assets) >= 3
        assert all(get(path) for path in [*assets, "/practice/", "/guide/", "/accounts/login/", "/api/v1/docs"])
        assert stat.S_IMODE((Path(folder) / "secret_key").stat().st_mode) == 0o600
    finally:
        server.terminate()
        server.wait()
print("The installed site works.")
