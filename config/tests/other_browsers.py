"""The system's Firefox and WebKit behind one small driver. Playwright drives only its own builds of them."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from config.tests.installation import free_port, wait_for

# Nothing but the test's own server is reached: every other address goes to a closed port on this machine.
QUIET_FIREFOX = {
    "network.proxy.type": 1,
    **dict.fromkeys(("network.proxy.http", "network.proxy.ssl"), "127.0.0.1"),
    **dict.fromkeys(("network.proxy.http_port", "network.proxy.ssl_port"), 9),
    "network.proxy.failover_direct": False,
    "network.proxy.allow_bypass": False,
    "network.dns.disablePrefetch": True,
    "network.connectivity-service.enabled": False,
    "network.captive-portal-service.enabled": False,
    "network.trr.mode": 5,
}


class Driver:
    """Marionette and Selenium have the same methods for nearly all of this."""

    def __init__(self, client, go_to, drag):
        self.client, self._go_to, self._drag = client, go_to, drag

    def open(self, address):
        self._go_to(address)

    def run(self, script):
        return self.client.execute_script(script)

    def find(self, selector):
        element = wait_for(lambda: self.client.find_elements("css selector", selector))[0]
        self.run(f"document.querySelector({selector!r}).scrollIntoView({{block: 'center'}})")
        return element

    def click(self, selector):
        self.find(selector).click()

    def type(self, selector, text):
        self.find(selector).send_keys(text)

    def drag(self, selector, down_px):
        self._drag(self.find(selector), down_px)

    def sees(self, text, selector="main"):
        script = f"return document.querySelector({selector!r})?.innerText ?? ''"
        wait_for(lambda: text in " ".join((self.run(script) or "").split()))


@contextmanager
def firefox(folder):
    binary = shutil.which("firefox-esr") or shutil.which("firefox")
    if not binary:
        pytest.skip("This test needs Firefox.")
    from marionette_driver.marionette import Marionette

    client = Marionette(
        bin=os.path.realpath(binary),
        port=free_port(),
        headless=True,
        prefs=QUIET_FIREFOX,
        gecko_log=str(folder / "firefox.log"),
        workspace=str(folder),
    )

    def drag(element, down_px):
        mouse = client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(0, 0, origin=element).pointer_down()
        mouse.pointer_move(0, down_px, origin="pointer", duration=200).pointer_up().perform()

    try:
        client.start_session()
        yield Driver(client, client.navigate, drag)
    finally:
        client.instance.close(clean=True)
        client.cleanup()


@contextmanager
def webkit(folder):
    browsers = list(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"))
    if not (browsers and shutil.which("WebKitWebDriver") and shutil.which("Xvfb")):
        pytest.skip("This test needs Debian's webkit2gtk-driver and xvfb.")
    from selenium import webdriver

    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            environment = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}", "HOME": str(folder)}
            options = webdriver.WebKitGTKOptions()
            options.binary_location = str(browsers[0])
            options.add_argument("--automation")
            service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
            with webdriver.WebKitGTK(options, service) as client:

                def drag(element, down_px):
                    mouse = webdriver.ActionChains(client).click_and_hold(element)
                    mouse.move_by_offset(0, down_px // 2).move_by_offset(0, down_px // 2).release().perform()

                yield Driver(client, client.get, drag)
        finally:
            screen.terminate()
