"""The Python in the manual runs as it stands."""

import os
import re
import unittest

import can
from support import ROOT


class Manual(unittest.TestCase):
    def test_each_example(self):
        # The entry point that does this exists only once pip has installed the package.
        can.interfaces.BACKENDS["steertwin"] = ("steertwin.bus", "Bus")
        can.util.VALID_INTERFACES |= {"steertwin"}
        os.chdir(ROOT)
        for page in ["README.md", "docs/python.md", "docs/controllers.md"]:
            text = (ROOT / page).read_text(encoding="utf-8")
            examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
            self.assertTrue(examples)
            for example in examples:
                with self.subTest(example):
                    exec(example, {})


if __name__ == "__main__":
    unittest.main()
