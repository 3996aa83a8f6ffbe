"""The link of an image fails if the heap, exceptions or doubles creep in."""

import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import IMAGES, output_of

HEAP = "must not use the heap"
EXCEPTIONS = "must not use exceptions"
DOUBLES = "must not use doubles"

# As a C library would supply them.
POOL = "static char pool[64];"
MALLOC = POOL + 'extern "C" void* malloc(unsigned) { return pool; }'
SBRK = POOL + 'extern "C" void* _sbrk(int) { return pool; }'
NEW = POOL + "void* operator new(unsigned) { return pool; }"
THROW = 'extern "C" void __cxa_throw(void*, void*, void (*)(void*)) { for (;;) {} }'


def link_command():
    last = output_of("ninja", "-C", IMAGES, "-t", "commands", "fca_wk2.elf").splitlines()[-1]
    return [word for word in shlex.split(last) if word not in {":", "&&"}]


def link_with(body, definitions="", exceptions=False):
    """Links the board's image as the build does, with one more function that it must keep."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "planted.cpp")
        source.write_text(f'{definitions}\nextern "C" void planted(float& x) {{ {body} }}\n')
        compiler, *options = link_command()
        options[options.index("-o") + 1] = Path(folder, "planted.elf")
        options += ["-Wl,--undefined=planted", "-fexceptions" if exceptions else "-fno-exceptions"]
        return subprocess.run(
            [compiler, source, *options], cwd=IMAGES, capture_output=True, text=True
        )


class Link(unittest.TestCase):
    def assert_refused(self, done, reason):
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(reason, done.stderr)

    def test_harmless_code_links(self):
        done = link_with("x *= 0.1F;")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_there_is_no_heap_to_call(self):
        self.assert_refused(link_with("__builtin_malloc(1);"), "undefined reference to `malloc'")
        self.assert_refused(link_with("new int;"), "undefined reference to `operator new")

    def test_a_heap_that_is_supplied_is_refused(self):
        self.assert_refused(link_with("malloc(1);", MALLOC), HEAP)
        self.assert_refused(link_with("_sbrk(1);", SBRK), HEAP)
        self.assert_refused(link_with("new int;", NEW), HEAP)

    def test_exceptions_are_refused(self):
        self.assert_refused(link_with("throw 1;", exceptions=True), EXCEPTIONS)
        self.assert_refused(link_with("__cxa_throw(0, 0, 0);", THROW), EXCEPTIONS)

    def test_unwinding_is_refused_even_if_nothing_throws(self):
        guard = "struct Guard { void (*call)(); ~Guard() { call(); } } guard{}; guard.call();"
        self.assert_refused(link_with(guard, exceptions=True), "`__cxa_end_cleanup'")
        tables_alone = link_with("void (*call)() = nullptr; call();", exceptions=True)
        self.assert_refused(tables_alone, EXCEPTIONS)

    def test_a_throw_within_the_standard_library_is_refused(self):
        done = link_with("std::array<float, 2>{}.at(x);", "#include <array>")
        self.assert_refused(done, "undefined reference to `std::__throw_out_of_range")

    def test_doubles_are_refused(self):
        for body in ["x *= 0.1;", "double y = 1; x = y < 2;"]:
            with self.subTest(body):
                self.assert_refused(link_with(body), DOUBLES)


if __name__ == "__main__":
    unittest.main()
