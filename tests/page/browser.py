"""Opens a report from disk. A console message or any other request fails the test."""

import os
import re
import shutil

from playwright.sync_api import expect, sync_playwright
from support import ProgramTest

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]

# For scripts that run in the page: `results`, and `open(index)` for the recording of a run.
PRELUDE = """
  const { pageData } = await import("page/data/packing.js");
  const { Recording } = await import("page/data/recording.js");
  const results = await pageData();
  const open = (index) =>
    Recording.open(results.runs[index].plots, results.platforms[results.runs[index].platform]);
"""

expect.set_options(timeout=30_000)


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        if not chromium:
            raise RuntimeError("chromium is not on PATH; set CHROMIUM to the browser")
        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        cls.browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.complaints = []
        self.addCleanup(lambda: self.assertEqual(self.complaints, []))

    def open(self, place="", **options):
        """The page is moved away from the other results, as it must stand alone."""
        path = self.folder / ".alone.html"
        shutil.copy(self.out / "index.html", path)

        def on_request(request):
            if not request.url.startswith(("data:", path.as_uri())):
                self.complaints.append(request.url)

        self.page = self.browser.new_page(viewport={"width": 1500, "height": 1000}, **options)
        self.addCleanup(self.page.close)
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(error.stack))
        self.page.on("request", on_request)
        self.page.goto(f"{path.as_uri()}#{place}")
        if options.get("java_script_enabled", True):
            expect(self.page.locator("h1")).to_be_visible()
        return self.page

    def evaluate(self, body, argument=None):
        return self.page.evaluate(f"async (argument) => {{ {PRELUDE} {body} }}", argument)

    def numbers_in(self, selector):
        text = self.page.locator(selector).inner_text()
        return [float(number) for number in re.findall(r"-?\d+\.?\d*", text)]

    def range_s(self):
        return self.numbers_in(".range")

    def cursor_s(self):
        return self.numbers_in(".cursor-time")[0]

    def pixel(self, plot, time_s, height_share):
        """RGBA in the plot of this title. The share runs from 0 at its top to 1 at its axis."""
        start, end = self.range_s()
        return self.page.get_by_role("figure", name=plot).evaluate(
            """async (figure, [across, down]) => {
              const { GUTTER_PX: { left, right } } = await import("page/plots/chart.js");
              const canvas = figure.querySelector("canvas");
              const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
              copy.drawImage(canvas, 0, 0);
              const x = left + across * (canvas.width - left - right);
              return [...copy.getImageData(x, down * (canvas.height - 17), 1, 1).data];
            }""",
            [(time_s - start) / (end - start), height_share],
        )
