"""One run: its plots, its cursor, and the way from a check to them."""

import unittest

from browser import PageTest, expect
from support import STEERING

GRAB = {"at": "3s", "set": {"driver.torque_nm": 6}}
EXPECT = [
    {"from": "5s", "to": "5.5s", "always": "vehicle.yaw_rate_radps > 2"},
    {"from": "2.5s", "to": "3.5s", "never": "SteeringReport.OVERRIDE == 1"},
]


class RunView(PageTest):
    def setUp(self):
        super().setUp()
        timeline = [STEERING["timeline"][0], GRAB]
        self.scenario("a.json", duration="8s", timeline=timeline, expect=EXPECT)
        self.steertwin("run", "a.json", status=1)
        self.checks = self.runs()[0]["checks"]

    def expect_plots(self, *titles):
        expect(self.page.locator(".plot h3")).to_have_text(list(titles))

    def test_a_failed_check_leads_to_its_moment_its_window_and_its_signals(self):
        page = self.open()
        page.get_by_role("link", name="vehicle.yaw_rate_radps > 2").first.click()
        self.expect_plots("State", "yaw_rate_radps", "Angle", "Column torque", "Speed", "Bus")
        self.assertAlmostEqual(self.cursor_s(), self.checks[0]["time_s"], places=6)
        self.assertEqual(self.range_s(), [4.7, 5.8])
        shaded = [self.pixel("Speed", time_s, 0.03)[3] > 20 for time_s in (4.93, 5.23, 5.57)]
        self.assertEqual(shaded, [False, True, False])

        page.get_by_role("button", name="never SteeringReport.OVERRIDE").click()
        self.expect_plots("State", "Angle", "Column torque", "Speed", "Bus")
        self.assertAlmostEqual(self.cursor_s(), self.checks[1]["time_s"], places=6)
        expect(page.locator(".lanes mark")).to_have_text("steer OVERRIDE")
        expect(page.locator(".lanes .legend b")).to_have_text("steer OVERRIDE")
        expect(page.locator(".marker.stop")).to_contain_text("steering disengaged")
        expect(page.locator(".marker.action")).to_have_text("set driver.torque_nm=6")
        expect(page.get_by_role("figure", name="Column torque")).to_contain_text("±3.5 Nm")
        expect(page.locator(".frames li:has(+ .now)")).to_contain_text("OVERRIDE=1")

    def test_it_opens_on_the_check_that_broke_first_and_the_keys_work_at_once(self):
        worsening = {"name": "worsens", "from": "1s", "always": "vehicle.x_m < 20"}
        timeline = [STEERING["timeline"][0], GRAB]
        self.scenario("a.json", duration="8s", timeline=timeline, expect=[*EXPECT, worsening])
        self.steertwin("run", "a.json", status=1)
        page = self.open("run=0")
        expect(page.locator("[aria-pressed=true]")).to_contain_text("worsens")
        page.keyboard.press("0")
        self.assertEqual(self.range_s(), [0, 8])
        page.get_by_role("button", name="first broken: worsens").click()
        self.assertAlmostEqual(self.cursor_s(), 2, delta=0.05)

    def test_silence_is_not_shown_as_news(self):
        lines = (self.out / "a/fca_wk2/can.log").read_text().splitlines(keepends=True)
        self.write("gap.log", "".join(line for line in lines if not 3.5 < float(line[1:18]) < 4.5))
        self.steertwin("check", "gap.log")
        page = self.open("run=0&check=none")
        page.get_by_role("button", name="steering disengaged").click()
        page.keyboard.press("Shift+ArrowRight")
        self.assertAlmostEqual(self.cursor_s(), 3.85, delta=0.1)
        expect(page.locator(".lanes .legend b")).to_contain_text("no SteeringReport")
        expect(page.locator("[data-signal='SteeringReport.ANGLE'] b")).to_contain_text("s old")
        expect(page.locator("[data-signal='bus load'] b")).to_have_text("0 %")

    def test_another_modules_trouble_is_named_as_its_own(self):
        timeline = [
            {"send": "BrakeCommand", "every": "20ms", "signals": {"EN": 1, "CMD_TYPE": "DECEL"}},
            {"at": "500ms", "fault": "sensor_open", "module": "brake", "channel": 1},
        ]
        self.scenario("a.json", timeline=timeline)
        self.steertwin("run", "a.json")
        page = self.open("run=0")
        page.get_by_role("button", name="brake disengaged").click()
        for _ in range(2):
            page.keyboard.press("Shift+ArrowRight")
        expect(page.locator(".lanes .legend b")).to_contain_text("brake FLT1")
        expect(page.locator(".frames")).to_contain_text("FLT1=1")

    def test_the_pointer_moves_one_cursor_and_zooms_every_plot(self):
        page = self.open("run=0")
        page.get_by_role("button", name="Whole run").click()
        box = page.get_by_role("figure", name="Speed").bounding_box()

        def move_to(time_s):
            page.mouse.move(box["x"] + 120 + (box["width"] - 132) * time_s / 8, box["y"] + 60)

        car_before = page.locator(".car").get_attribute("style")
        move_to(2)
        self.assertAlmostEqual(self.cursor_s(), 2, delta=0.02)
        self.assertAlmostEqual(self.numbers_in("[data-signal='steering.angle_deg'] b")[0], 30, 0)
        self.assertNotEqual(page.locator(".car").get_attribute("style"), car_before)
        page.mouse.down()
        move_to(4)
        page.mouse.up()
        self.assertEqual([round(time_s, 1) for time_s in self.range_s()], [2, 4])
        ticks = [
            plot.locator(".dygraph-axis-label-x").all_inner_texts()
            for plot in page.locator(".plot").all()
        ]
        self.assertGreaterEqual(len(ticks[0]), 4)
        self.assertTrue(all(2 <= float(tick) <= 4 for tick in ticks[0]), ticks[0])
        self.assertEqual(ticks, [ticks[0]] * 5)

    def test_the_keyboard_alone_gets_there(self):
        page = self.open()

        def tab_to(selector):
            for _ in range(60):
                page.keyboard.press("Tab")
                if page.locator(f"{selector}:focus").count():
                    return
            self.fail(f"Tab never reached {selector}")

        tab_to("a.check")
        page.keyboard.press("Enter")
        expect(page.locator("h1:focus")).to_have_text("a.json")
        tab_to(".plots input")
        page.keyboard.type("LATERAL_ACCEL\n")
        expect(page.get_by_role("figure", name="lateral_accel_mps2")).to_be_visible()
        tab_to(".stack")
        for key in ["0", "Home", "]", "]", "]", "[", "+"]:
            page.keyboard.press(key)
        self.assertEqual((self.cursor_s(), self.range_s()), (3, [1.5, 5.5]))
        page.keyboard.press("Shift+ArrowRight")
        self.assertEqual(self.cursor_s(), 3.4)

    def test_an_added_signal_is_in_the_address_until_it_is_removed(self):
        page = self.open("run=0&signals=supply.power_v,epas.input_nm")
        page.get_by_label("Remove power_v").click()
        page.reload()
        self.expect_plots("State", "input_nm", "Angle", "Column torque", "Speed", "Bus")

    def test_the_theme_follows_the_system_until_one_is_chosen(self):
        page = self.open("run=0", color_scheme="dark")
        in_the_dark = self.pixel("State", 2.6, 0.3)
        self.assertEqual(in_the_dark, [0x56, 0xB4, 0xE9, 255])
        page.get_by_label("Theme").select_option("light")
        self.assertEqual(self.pixel("State", 2.6, 0.3), [0x00, 0x72, 0xB2, 255])

    def test_an_untraced_run_says_how_to_get_plots(self):
        self.steertwin("run", "a.json", "--trace", "none", status=1)
        expect(self.open("run=0").locator(".plots")).to_contain_text("was not traced")

    def test_a_log_gets_the_same_view(self):
        self.steertwin("check", self.out / "a/fca_wk2/can.log")
        page = self.open()
        self.expect_plots("State", "Angle", "Column torque", "Speed", "Bus")
        page.get_by_role("button", name="steering disengaged").click()
        expect(page.locator(".frames li:has(+ .now)")).to_contain_text("OVERRIDE=1")
        expect(page.get_by_role("table", name="Timeouts")).to_contain_text("SteeringCommand")


if __name__ == "__main__":
    unittest.main()
