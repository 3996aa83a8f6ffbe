"""The shipped scenarios, their schema, and the examples in the docs."""

import json
import re
import unittest

import jsonschema
from support import ROOT, STEERING, ProgramTest

SCENARIOS = ROOT / "scenarios"
SCHEMA = json.loads((SCENARIOS / "scenario.schema.json").read_text())
CAMPAIGN_SCHEMA = json.loads((SCENARIOS / "campaign.schema.json").read_text())
PLATFORMS = ["fca_wk2", "ford_u6", "oscc_v1_1", "oscc_v1_2"]
DOCS = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def without_comments(text):
    return json.loads(re.sub(r"^\s*//.*$", "", text, flags=re.MULTILINE))


class Suite(ProgramTest):
    def names(self, topic, platform):
        lines = self.steertwin("list", topic, "--platform", platform).stdout.splitlines()
        return {line.split()[0] for line in lines[1:]}

    def names_on_any_platform(self, topic):
        return set().union(*(self.names(topic, platform) for platform in PLATFORMS))

    def unexercised(self, platform):
        """Only a monitor or an invariant counts, as an expectation can claim any requirement."""
        exercised = set()
        for run in self.runs():
            if run["platform"] == platform:
                scenario = without_comments((self.folder / run["scenario"]).read_text())
                judges = run["checks"][len(scenario.get("expect", [])) :]
                exercised |= {one.get("requirement") for one in judges if one["status"] == "passed"}
        return self.names("requirements", platform) - exercised

    def test_all_pass_and_together_exercise_every_requirement(self):
        self.steertwin("run", SCENARIOS, "--trace", "none")
        for platform in PLATFORMS:
            self.assertEqual(self.unexercised(platform), set(), f"no scenario on {platform}")

    def test_a_requirement_that_is_only_named_is_not_exercised(self):
        claim = {"always": "time_s >= 0", "requirement": "WDC-CLEAR"}
        self.steertwin("run", self.scenario("a.json", expect=[claim]))
        missing = self.unexercised("fca_wk2")
        self.assertIn("WDC-CLEAR", missing)
        self.assertNotIn("STEER-TIMEOUT", missing)

    def test_the_schema_accepts_every_scenario_and_campaign(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        jsonschema.Draft7Validator.check_schema(CAMPAIGN_SCHEMA)
        for path in set(SCENARIOS.rglob("*.json")) - set(SCENARIOS.glob("*.schema.json")):
            schema = CAMPAIGN_SCHEMA if path.name.endswith(".campaign.json") else SCHEMA
            with self.subTest(path.name):
                jsonschema.Draft7Validator(schema).validate(without_comments(path.read_text()))

    def test_the_schema_refuses_what_the_program_refuses(self):
        for change in [
            {"durration": 1},
            {"duration": "3 weeks"},
            {"platforms": ["pinto"]},
            {"timeline": [{"at": 0, "send": "SteeringCommand", "signal": {}}]},
            {"timeline": [{"at": 0, "set": {"driver.grip": {"sine": {}}}}]},
            {"expect": [{"whenever": "time_s > 0", "eventually": "time_s > 0"}]},
        ]:
            with self.subTest(change):
                self.assertFalse(jsonschema.Draft7Validator(SCHEMA).is_valid(STEERING | change))
                self.steertwin("run", self.scenario("a.json", **change), status=2)

    def test_the_schema_knows_the_names_that_the_program_knows(self):
        for topic in ["inputs", "faults", "requirements"]:
            known = self.names_on_any_platform(topic)
            self.assertEqual(set(SCHEMA["definitions"][topic]["enum"]), known)

    def test_the_docs_describe_every_requirement(self):
        page = (ROOT / "docs" / "requirements.md").read_text()
        described = set(re.findall(r"(?:^\||,) ([A-Z]+-[A-Z-]+)", page, flags=re.MULTILINE))
        known = self.names_on_any_platform("requirements")
        self.assertEqual(known - described, set())

    def test_the_scenarios_in_the_docs_pass(self):
        blocks = [
            block
            for page in DOCS
            for block in re.findall(r"```jsonc?\n(.*?)```", page.read_text(), flags=re.DOTALL)
            if '"platforms"' in block
        ]
        self.assertTrue(blocks)
        for block in blocks:
            self.steertwin("run", self.write("example.json", block))


if __name__ == "__main__":
    unittest.main()
