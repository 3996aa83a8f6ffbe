"""The list of runs and the requirements matrix."""

import unittest

from browser import PageTest, expect
from support import FAILING

SLOW_TIMEOUT = {"firmware.command_timeout_ms": 150}


class Overview(PageTest):
    def setUp(self):
        super().setUp()
        self.scenario("a.json", name="Good")
        self.scenario("b.json", name="Too far", platforms=["ford_u6"], **FAILING)
        self.scenario("c.json", name="Late", platforms=["fca_wk2"], parameters=SLOW_TIMEOUT)
        self.write("d.json", "{")
        self.steertwin("run", ".", status=2)

    def expect_runs(self, *names):
        expect(self.page.locator(".run .name")).to_have_text(list(names))

    def test_failures_come_first_with_their_reasons(self):
        page = self.open()
        expect(page.locator("h1")).to_have_text("2 of 4 runs failed")
        expect(page.locator(".broken a")).to_have_text(["STEER-TIMEOUT 1"])
        self.expect_runs("Too far", "Late", "./d.json", "Good", "Good")
        expect(page.locator(".reasons").nth(0)).to_contain_text("SteeringReport.ANGLE < 20")
        expect(page.locator(".reasons").nth(2)).to_contain_text("d.json:1")

    def test_filters_combine_and_survive_going_back(self):
        page = self.open()
        page.get_by_label("Platform").select_option("ford_u6")
        self.expect_runs("Too far", "Good")
        page.get_by_label("Verdict").select_option("passed")
        self.expect_runs("Good")
        page.locator(".run").click()
        expect(page.locator("h1")).to_have_text("Good")
        page.go_back()
        self.expect_runs("Good")
        page = self.open()
        page.get_by_label("Filter by text").fill("tmout LATE")
        self.expect_runs("Late")

    def test_the_matrix_counts_runs_and_links_to_them(self):
        page = self.open("view=requirements")
        first = page.locator("tbody tr").first
        expect(first.locator("th b")).to_have_text("STEER-TIMEOUT")
        expect(first.locator(".cell > a")).to_have_text(["1 failed, 1 passed", "2 passed"])
        late = next(run for run in self.runs() if run.get("name") == "Late")
        worst = min(
            c["margin"] for c in late["checks"] if c["status"] == "failed" and "margin" in c
        )
        expect(first.locator(".margins a").first).to_have_text(f"{worst:.3g} ms")
        expect(page.locator("tr", has_text="STEER-SHORT-CLEAR")).to_contain_text("not exercised")

        first.locator(".cell > a").first.click()
        self.expect_runs("Late", "Good")
        page.go_back()
        first.locator(".margins a").first.click()
        expect(page.locator("[aria-pressed=true]")).to_contain_text("STEER-TIMEOUT")

    def test_a_bad_file_and_a_bad_address_still_show_something(self):
        expect(self.open("run=4").locator(".message")).to_contain_text("d.json:1")
        for place in ["run=99", "run=x&check=-1", "run=0&check=length&signals=,constructor"]:
            expect(self.open(place).locator(".banner")).to_be_visible()

    def test_without_scripts_it_names_the_failures(self):
        page = self.open(java_script_enabled=False)
        expect(page.locator(".plain")).to_contain_text("SteeringReport.ANGLE < 20")


class UsersText(PageTest):
    def test_it_stays_text_in_every_view(self):
        text = '</script></title></pre><img src=x onerror=alert(1)> <!-- {{plain_text}} &lt; "é"'
        check = {"name": text, "always": "SteeringReport.ANGLE < 20"}
        self.scenario("<img src=y>#?.json", name=text, expect=[check])
        self.write("bad.json", '{"<img src=z>": 1}')
        self.steertwin("run", ".", status=2)
        for place in ["view=runs", "view=requirements", "run=2", "run=0"]:
            expect(self.open(place).locator("img")).to_have_count(0)
        expect(self.page.locator("h1")).to_have_text(text)
        expect(self.page.locator("[aria-pressed=true]")).to_contain_text(text)
        page = self.open(java_script_enabled=False)
        expect(page.locator("img")).to_have_count(0)
        expect(page.locator(".plain")).to_contain_text(text)


if __name__ == "__main__":
    unittest.main()
