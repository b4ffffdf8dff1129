"""Take the pictures in docs/images again, of the made-up class in a throwaway data folder: `make screenshots`."""

import json
import sys
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, FloatRect, Locator, Page, ViewportSize, sync_playwright

from config.tests.installation import Installation
from config.tests.plugin import find_chromium, launch_chromium

IMAGES = Path(__file__).parent / "images"
LAPTOP = ViewportSize(width=1000, height=800)
PHONE = ViewportSize(width=360, height=660)
README = ViewportSize(width=1200, height=640)
# Only shown, in place of the teacher's laptop: an address set aside for documentation.
CLASSROOM_ADDRESS = "http://192.0.2.10:8000"
MARGIN = 12
BETWEEN_PHONES = "#d0d4da"
EDGES = """element => {
  const box = element.getBoundingClientRect();
  return {left: box.left, right: box.right, top: box.top + scrollY, bottom: box.bottom + scrollY};
}"""


def taken(page: Page, clip: FloatRect | None = None) -> Image.Image:
    """The window, or a part of the whole page."""
    page.mouse.move(0, 0)
    return Image.open(BytesIO(page.screenshot(clip=clip, full_page=clip is not None))).convert("RGB")


def save(name: str, picture: Image.Image) -> None:
    """With a palette, which takes about a third of the bytes."""
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(IMAGES / f"{name}.png", optimize=True)


def side_by_side(screens: list[Image.Image]) -> Image.Image:
    step = PHONE["width"] + MARGIN
    row = Image.new("RGB", (MARGIN + step * len(screens), PHONE["height"] + 2 * MARGIN), BETWEEN_PHONES)
    for place, screen in enumerate(screens):
        row.paste(screen, (MARGIN + step * place, MARGIN))
    return row


def crop(name: str, first: Locator, last: Locator, as_wide_as: str = "main") -> None:
    """From the top of `first` to the bottom of `last`."""
    page = first.page
    top, bottom = first.evaluate(EDGES)["top"] - 2, last.evaluate(EDGES)["bottom"] + 2
    frame = page.locator(as_wide_as).evaluate(EDGES)
    left = max(0, frame["left"] - MARGIN)
    clip = FloatRect(x=left, y=top, width=frame["right"] + MARGIN - left, height=bottom - top)
    save(name, taken(page, clip))


def follow(page: Page, selector: str, index: int = 0) -> None:
    with page.expect_navigation():
        page.locator(selector).nth(index).click()


def sign_in(page: Page, account: dict[str, str]) -> Page:
    page.goto("/accounts/login/")
    page.fill("[name=username]", account["username"])
    page.fill("[name=password]", account["password"])
    follow(page, "main button.primary")
    return page


def teacher_pictures(page: Page, language: str) -> None:
    find = page.locator
    crop(f"home.{language}", find("h1"), find(".needs"), as_wide_as=".needs")
    classroom = find("main a[href$='/assignments/']").first.evaluate("link => link.href").removesuffix("assignments/")
    follow(page, "main a[href$='/live/']")
    crop(f"room.{language}", find("h1"), find(".seats"))

    page.goto(classroom + "students/code/")
    crop(f"join.{language}", find("#join-board"), find("main form"))

    page.goto(classroom + "gradebook/")
    crop(f"gradebook.{language}", find("h1"), find("tbody tr").nth(5))

    page.goto(classroom + "assignments/")
    follow(page, "main .button[href$='/results/']", 2)  # the first test
    crop(f"results.{language}", find("#marks h2").first, find(".lessons li").first)
    crop(f"grid.{language}", find("#grid-heading"), find("#grid tbody tr").nth(5))

    page.goto(find(".lessons .name-columns a").first.evaluate("link => link.href"))
    follow(page, ".answers tr.wrong a")
    table = "table:has(.override)"
    crop(f"override.{language}", find(table), find(".override"), as_wide_as=table)


def student_picture(page: Page, language: str) -> None:
    follow(page, ".work-entry a")
    if page.locator("main button.primary:not([name=hand_in])").count():
        follow(page, "main button.primary")
    save(f"phone.{language}", taken(page))


def path_picture(page: Page) -> None:
    """The path, a lesson, and a task with two hints open."""
    page.goto("/path/")
    screens = [taken(page)]
    page.goto("/path/terms-1/lesson/")
    screens.append(taken(page))
    page.goto("/path/size_by_class-1/?known")
    for number in range(2):
        page.locator("button[name=hint]").first.click()
        page.locator(".hints li").nth(number).wait_for()
    screens.append(taken(page))
    save("path", side_by_side(screens))


def take_all(browser: Browser, site: Installation) -> None:
    address = f"http://127.0.0.1:{site.serve(ZEROLINE_LAN_URL=CLASSROOM_ADDRESS).port}"

    def new_page(language: str, viewport: ViewportSize) -> Page:
        return browser.new_page(base_url=address, locale=language, viewport=viewport)

    page = new_page("en", README)
    page.goto("/?q=45 H7/f7")
    crop("calculator", page.locator("[for=q]"), page.locator(".step-line").first)
    path_picture(new_page("en", PHONE))
    for language in ("en", "cs"):
        accounts = json.loads(site.run("demo", "--json", "--language", language).stdout)
        teacher_pictures(sign_in(new_page(language, LAPTOP), accounts["teacher"]), language)
        student_picture(sign_in(new_page(language, PHONE), accounts["student"]), language)


def main() -> None:
    if not find_chromium():
        sys.exit("The pictures need Chromium: install it, or name it in ZEROLINE_CHROMIUM.")
    with (
        tempfile.TemporaryDirectory() as folder,
        Installation(Path(folder) / "data") as site,
        sync_playwright() as playwright,
    ):
        take_all(launch_chromium(playwright), site)
    sizes = [image.stat().st_size for image in IMAGES.glob("*.png")]
    print(f"{len(sizes)} pictures in docs/images, {sum(sizes) // 1000} kB in all")


if __name__ == "__main__":
    main()
