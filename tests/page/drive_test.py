"""The reports of `steertwin fit` and `steertwin replay`."""

import unittest

import numpy as np
from browser import PageTest
from drives import MOTION, DriveTest, by_wire, noisy, pedals, weaving
from playwright.sync_api import expect


class Drive(PageTest, DriveTest):
    def setUp(self):
        super().setUp()
        timeline = [*pedals(40), *by_wire(weaving(40))]
        self.drive = noisy(self.simulate(timeline, 40, {"vehicle.steering_ratio": 15}))

    def test_a_fit_shows_its_figures_and_where_it_held_back(self):
        self.fit(self.save(self.drive, MOTION, "<b>&.csv"))
        page = self.open()
        expect(page.locator(".facts")).to_contain_text("<b>&.csv")
        ratio = self.result("parameters.json")["vehicle.steering_ratio"]
        row = page.locator("tr:has-text('vehicle.steering_ratio')")
        self.assertAlmostEqual(float(row.locator("td").nth(2).inner_text()), ratio, delta=0.01)
        expect(page.locator(".stack")).to_contain_text("Held back from here")
        rmse = np.degrees(self.result("fit.json")["scores"]["held_back"]["yaw_rate_radps"]["rmse"])
        self.assertIn(round(rmse, 3), self.numbers_in("tr:has-text('Yaw rate')"))

    def test_a_replay_plots_the_drive_against_the_twin(self):
        self.replay(self.save(self.drive))
        page = self.open()
        plot = "figure:has-text('Yaw rate')"
        # The cursor starts in the middle.
        measured_degps = np.degrees(self.drive["yaw_rate_radps"][2000])
        self.assertAlmostEqual(
            self.numbers_in(f"{plot} [data-signal=measured]")[0], measured_degps, 2
        )
        predicted_degps = self.numbers_in(f"{plot} [data-signal=predicted]")[0]
        self.assertAlmostEqual(predicted_degps, measured_degps * 15 / 16.7, delta=0.6)
        expect(page.locator("figure:has-text('Error')")).to_have_count(4)


if __name__ == "__main__":
    unittest.main()
