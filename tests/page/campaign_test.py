"""The reports of `steertwin sweep` and `steertwin explore`."""

import unittest

from browser import PageTest, expect
from campaigns import CampaignTest


class Sweep(PageTest, CampaignTest):
    def test_the_heat_map_the_curves_and_the_worst_cases_show_the_rows(self):
        vary = {"limit": [4, 8], "initial.speed_mps": [1, 5, 9], "cue": ["1ms", "18ms"]}
        self.steertwin("sweep", self.campaign(vary), status=1)
        page = self.open()
        expect(page.locator("h1")).to_have_text("18 of 24 cases failed")
        expect(page.locator(".heat td")).to_have_text(["50", "0", "0", "50", "50", "0"])
        page.get_by_label("Pair").select_option(label="limit by cue")
        expect(page.locator(".heat td")).to_have_text(["33", "0", "67", "0"])

        page.get_by_label("Expectation", exact=True).select_option("0")
        plot = page.get_by_role("figure", name="Least margin, m/s").first
        chart = plot.locator(".chart")
        chart.hover(position={"x": 100, "y": 40})
        expect(plot.locator(".legend b")).to_have_text(["-5", "-5", "at 4"])
        page.get_by_label("Statistic").select_option("mean")
        plot = page.get_by_role("figure", name="Mean margin, m/s").first
        plot.locator(".chart").hover(position={"x": 100, "y": 40})
        expect(plot.locator(".legend b")).to_have_text(["-1", "-1", "at 4"])

        command = page.locator(".finding code").first.inner_text()
        run = self.replay(command.removeprefix("steertwin "), status=1)
        self.assertEqual(run["checks"][0]["margin"], -5)

    def test_text_stays_text(self):
        hostile = "<img src=x onerror=console.log(1)>"
        self.steertwin("sweep", self.campaign({"label": [hostile, "b"]}, name=hostile))
        page = self.open()
        expect(page.locator(".facts")).to_contain_text(hostile)
        expect(page.locator(".dygraph-axis-label-x").first).to_have_text(hostile)
        expect(page.locator("img")).to_have_count(0)

    def test_a_campaign_that_varies_nothing(self):
        self.steertwin("sweep", self.campaign({}, {"expect": []}, samples=3))
        expect(self.open().locator("h1")).to_have_text("All 6 cases passed")


class Search(PageTest, CampaignTest):
    def test_it_shows_each_failure_and_what_was_never_reached(self):
        planted = ("--set", "firmware.command_timeout_ms=150")
        self.steertwin("explore", "--platform", "fca_wk2", "--runs", "12", *planted, status=1)
        summary = self.summary()
        page = self.open()
        files = [(self.out / each["file"]).read_text() for each in summary["failures"]]
        self.assertEqual(page.locator("pre.scenario").all_text_contents(), files)
        goals = summary["platforms"][0]["requirements"] | summary["platforms"][0]["transitions"]
        expect(page.locator(".missed")).to_have_count(list(goals.values()).count(0))


if __name__ == "__main__":
    unittest.main()
