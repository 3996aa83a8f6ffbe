"""The report of all shipped scenarios."""

import unittest

from browser import PageTest, expect
from support import ROOT

SIGNALS_OF_REQUIREMENTS = """
  const { REQUIREMENT_SIGNALS } = await import("page/run/requirement_signals.js");
  const known = Object.values(results.platforms).flatMap(({ sampled, messages }) => [
    ...Object.values(sampled).map(({ name }) => name),
    ...messages.flatMap(({ name, signals }) => signals.map((signal) => `${name}.${signal.name}`)),
  ]);
  return [REQUIREMENT_SIGNALS, Object.keys(results.requirements), known];
"""


class Suite(PageTest):
    def test_it_is_under_15_mb_with_plots_for_every_run(self):
        self.steertwin("run", ROOT / "scenarios")
        self.assertLess((self.out / "index.html").stat().st_size, 15_000_000)
        page = self.open()
        runs = self.runs()
        expect(page.locator("h1")).to_have_text(f"All {len(runs)} runs passed")
        self.assertTrue(self.evaluate("return results.runs.every((run) => run.plots);"))

        signals, requirements, known = self.evaluate(SIGNALS_OF_REQUIREMENTS)
        self.assertEqual(set(signals), set(requirements))
        self.assertEqual({name for names in signals.values() for name in names} - set(known), set())

        for index in range(0, len(runs), 9):
            page.evaluate("(index) => { location.hash = `run=${index}&check=0`; }", index)
            expect(page.locator("h1")).to_have_text(runs[index]["name"])
            expect(page.get_by_role("figure", name="Column torque")).to_contain_text("override")


if __name__ == "__main__":
    unittest.main()
