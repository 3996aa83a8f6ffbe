"""The report of `steertwin servo`."""

import json
import unittest

from browser import PageTest
from playwright.sync_api import expect


class Servo(PageTest):
    def analyse(self, *arguments, status):
        self.steertwin("servo", "--platform", "fca_wk2", *arguments, status=status)
        return json.loads((self.out / "servo.json").read_text(encoding="utf-8"))["speeds"]

    def test_it_shows_the_figures_of_the_json_and_draws_each_plot(self):
        speeds = self.analyse("--speeds", "3,30", status=0)
        page = self.open()
        expect(page.locator("h1")).to_contain_text("meets every goal")
        shown = self.numbers_in("tr:has-text('Phase margin')")
        for each in speeds:
            margin_deg = each["loop"]["phase_margin_deg"]
            self.assertTrue(any(abs(number - margin_deg) < 0.051 for number in shown), shown)
        inked = page.locator(".curves figure").evaluate_all(
            """(figures) => figures.map((figure) => {
              const canvas = figure.querySelector("canvas");
              const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
              copy.drawImage(canvas, 0, 0);
              const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
              // The grid is grey, and the curves are not.
              const coloured = (red, at) => at % 4 == 0 && Math.abs(red - data[at + 2]) > 80;
              return data.filter(coloured).length;
            })"""
        )
        self.assertGreaterEqual(len(inked), 6)
        self.assertGreater(min(inked), 200)

    def test_a_failure_leads_with_its_cause(self):
        self.analyse("--speeds", "10", "--set", "firmware.command_timeout_ms=10", status=1)
        page = self.open()
        expect(page).to_have_title("FAIL: servo - steertwin")
        expect(page.locator(".sidebar")).to_contain_text("no command for 10 ms")


if __name__ == "__main__":
    unittest.main()
