"""`--shard` and `steertwin merge`."""

import shutil
import unittest

from campaigns import SANITIZED, CampaignTest

VARY = {"limit": [4, 6, 8], "initial.speed_mps": {"uniform": [0, 10]}, "label": ['=a,"b"']}


class Merge(CampaignTest):
    def setUp(self):
        super().setUp()
        self.sweep = ("sweep", self.campaign(VARY, samples=17))
        self.shards = [self.shard(f"{index}/3", f"part{index}") for index in (1, 2, 3)]

    def shard(self, shard, out, *options):
        self.steertwin(*self.sweep, "--shard", shard, "--out", out, *options, status=1)
        return out

    def assert_refused(self, cause, *folders):
        self.assertIn(cause, self.steertwin("merge", *folders, status=2).stderr)
        self.assertFalse(self.out.exists())

    def test_any_jobs_and_any_split_give_the_same_bytes(self):
        self.shard("1/1", "whole", "--jobs", "1")
        self.shard("1/1", "threads", "--jobs", "7")
        self.assert_same_results("whole", "threads")
        (self.folder / "s.json").unlink()
        self.steertwin("merge", *reversed(self.shards), status=1)
        self.assert_same_results("whole", "steertwin-out")

    def test_shards_that_came_by_way_of_another_system(self):
        self.steertwin("merge", *self.shards, "--out", "expected", status=1)
        (self.folder / "part2/.steertwin-files").unlink()
        for name in ["cases.csv", "cases.json", "summary.json"]:
            path = self.folder / "part2" / name
            path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
        self.steertwin("merge", *self.shards, status=1)
        self.assert_same_results("expected", "steertwin-out")

    def test_missing_and_duplicate_shards(self):
        self.assert_refused("missing 1 of 3 shards: 2/3", "part1", "part3")
        shutil.copytree(self.folder / "part2", self.folder / "copy")
        self.assert_refused("part2 and copy are both 2/3", *self.shards, "copy")
        self.assert_refused("no such folder", *self.shards, "nowhere")
        self.assert_refused("no result of sweep or explore", ".")
        self.assert_refused("both a shard and the output", *self.shards, "--out", "part1/")
        (self.folder / "part3/summary.json").unlink()
        self.assert_refused("shard 3/3 is unfinished", *self.shards)

    def test_mismatched_shards(self):
        self.write("p.json", '{"vehicle.mass_kg": 2000}')
        for options, difference in [
            (["--seed", "2"], "seed"),
            (["--set", "cue=1ms"], "--set"),
            (["--parameters", "p.json"], "--parameters"),
            (["--platform", "fca_wk2"], "platforms"),
        ]:
            other = self.shard("3/3", "other", *options)
            self.assert_refused(f"differ in their {difference}", "part1", "part2", other)
        self.assert_refused("number of shards", "part1", self.shard("2/2", "other"))
        self.campaign(VARY, {"duration": "30ms"}, samples=17)
        self.assert_refused("their scenario", "part1", "part2", self.shard("3/3", "other"))
        self.campaign(VARY | {"limit": [4, 6, 7]}, samples=17)
        self.assert_refused("their varied values", "part1", "part2", self.shard("3/3", "other"))

    def test_rows_that_were_cut_or_changed(self):
        path = self.folder / "part2/cases.csv"
        text = path.read_text()
        path.write_text(text[: len(text) // 2])
        self.assert_refused("cut short", *self.shards)
        path.write_text(text.replace(",0.02,", ",0.03,", 1))
        self.assert_refused("has been changed", *self.shards)

    def test_a_finished_shard_is_kept_and_no_other_takes_its_place(self):
        again = self.steertwin(*self.sweep, "--shard", "2/3", "--out", "part2", status=1)
        self.assertIn("Resuming after 34 of 34", again.stdout)
        refusal = self.steertwin(*self.sweep, "--shard", "3/3", "--out", "part2", status=2)
        self.assertIn("holds shard 2/3", refusal.stderr)
        self.steertwin("merge", *self.shards, status=1)

    def test_a_shard_is_never_empty(self):
        refusal = self.steertwin(*self.sweep, "--shard", "1/103", status=2)
        self.assertIn("only 102 cases", refusal.stderr)


@unittest.skipIf(SANITIZED, "too slow under the sanitizers")
class MergeSearch(CampaignTest):
    def test_the_failures_are_those_of_the_whole_search(self):
        search = ("explore", "--runs", "60", "--set", "firmware.command_timeout_ms=130")
        self.steertwin(*search, "--out", "whole", status=1)
        for index in (1, 2):
            self.steertwin(*search, "--shard", f"{index}/2", "--out", f"part{index}", status=1)
        self.steertwin("merge", "part2", "part1", status=1)
        self.assertTrue(list(self.out.glob("failure-*.json")))
        self.assert_same_results("whole", "steertwin-out")


if __name__ == "__main__":
    unittest.main()
