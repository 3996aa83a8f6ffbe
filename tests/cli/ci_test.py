"""The summary for a CI job's page, and the recipes of docs/ci.md."""

import os
import re
import subprocess
import sys
import unittest
from xml.etree import ElementTree

import yaml
from markdown_it import MarkdownIt
from support import FAILING, PROGRAM, ROOT, ProgramTest


class Summary(ProgramTest):
    def rendered(self):
        markdown = (self.out / "summary.md").read_text(encoding="utf-8")
        html = MarkdownIt("commonmark").enable("table").render(markdown)
        return ElementTree.fromstring(f"<body>{html}</body>")

    def test_it_has_the_verdict_each_platform_and_each_failure(self):
        self.scenario("a.json")
        self.steertwin("run", "a.json", "--set", "firmware.command_timeout_ms=150", status=1)
        body = self.rendered()
        self.assertEqual(body.findtext("h2"), "steertwin: FAIL")
        row = ["".join(cell.itertext()) for cell in body.find("table/tbody/tr")]
        self.assertEqual([row[0], row[1], row[3]], ["fca_wk2", "0 of 1", "STEER-TIMEOUT"])
        failures = [code.text for code in body.findall("pre/code")]
        self.assertEqual(len(failures), 2)
        self.assertIn("run a.json --platform ford_u6 --seed 1", failures[1])

    def test_it_says_how_little_of_a_log_was_judged(self):
        self.scenario("a.json")
        self.steertwin("run", "a.json")
        lines = (self.out / "a/ford_u6/can.log").read_text().splitlines(keepends=True)
        self.write("reports.log", "".join(line for line in lines if " 065#" in line))
        self.steertwin("check", "reports.log", "--platform", "ford_u6")
        self.assertIn("no frame of the host's", self.rendered().findtext("pre/code"))

    def test_users_text_stays_text(self):
        name = "``` \n````\n# <img src=x> [a](b) | *c* @someone"
        self.scenario("`<b>.json", name=name, **FAILING)
        self.write("bad.json", '{"```\\n<i>": 1}')
        self.steertwin("run", ".", status=2)
        body = self.rendered()
        self.assertFalse({"img", "a", "b", "i", "em", "h1"} & {node.tag for node in body.iter()})
        self.assertIn("<img src=x> [a](b) | *c* @someone", body.findtext("pre/code"))

    def test_it_fits_a_job_page_however_many_runs_fail(self):
        for number in range(150):
            self.scenario(f"{number}.json", name="long " * 1000, **FAILING)
        self.steertwin("run", ".", "--trace", "none", status=1)
        self.assertLess((self.out / "summary.md").stat().st_size, 2**20)  # GitHub's limit
        self.assertRegex(self.rendered()[-1].text, r"The report has \d+ more failures")


class Recipes(ProgramTest):
    """Runs their steps in a project with a failing scenario. The program is built already."""

    def setUp(self):
        super().setUp()
        self.scenario("scenarios/a.json", **FAILING)
        launcher = self.folder / "steertwin/scripts/run"
        launcher.parent.mkdir(parents=True)
        launcher.symlink_to(PROGRAM)

    def recipe(self, name, schema):
        manual = (ROOT / "docs/ci.md").read_text(encoding="utf-8")
        text = re.search(rf"```yaml\n(# {re.escape(name)}\n.*?)```", manual, re.DOTALL)[1]
        validate = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema]
        subprocess.run([*validate, self.write(name, text)], check=True)
        return yaml.safe_load(text)

    def status_of(self, script, **variables):
        command = ["sh", "-e", "-c", script]
        return subprocess.run(command, cwd=self.folder, env=os.environ | variables).returncode

    def test_github_actions(self):
        workflow = self.recipe(".github/workflows/scenarios.yml", "vendor.github-workflows")
        _install_git, _checkout, run, summarise, upload = workflow["jobs"]["scenarios"]["steps"]
        self.assertEqual(self.status_of(run["run"]), 1)
        page = self.folder / "job-page.md"
        self.assertEqual(self.status_of(summarise["run"], GITHUB_STEP_SUMMARY=str(page)), 0)
        self.assertIn("steertwin: FAIL", page.read_text())
        self.assertTrue((self.folder / upload["with"]["path"] / "index.html").is_file())
        self.assertEqual({summarise["if"], upload["if"]}, {"${{ !cancelled() }}"})

    def test_gitlab(self):
        job = self.recipe(".gitlab-ci.yml", "vendor.gitlab-ci")["scenarios"]
        self.assertEqual(self.status_of("\n".join(job["script"])), 1)
        artifacts = job["artifacts"]
        self.assertEqual(artifacts["when"], "always")
        self.assertTrue((self.folder / artifacts["paths"][0] / "index.html").is_file())
        junit = ElementTree.parse(self.folder / artifacts["reports"]["junit"])
        self.assertEqual(len(junit.findall(".//failure")), 2)


if __name__ == "__main__":
    unittest.main()
