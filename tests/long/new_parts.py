#!/usr/bin/env python3
"""Follows the guide to adding parts in a copy, and builds that as the manual says to fetch it."""

import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
GUIDE = (ROOT / "docs/how-to/add-a-part.md").read_text()


def code_blocks(text, language):
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


def add_parts(source):
    """Each section of the guide names one new file and one line of a table."""
    sections = [section for section in GUIDE.split("\n## ") if "```cpp" in section]
    for section in sections:
        file = source / re.search(r"Save\s+this\s+as\s+`(.*?)`", section)[1]
        file.write_text(code_blocks(section, "cpp")[0])
        line, table = re.search(r"Add\s+`(.*?)`\s+to\s+`(.*?)`", section).groups()
        text = (source / table).read_text()
        (source / table).write_text(text.replace("\n  };", f"\n      {line}\n  }};"))
    return len(sections)


class NewParts(unittest.TestCase):
    def output_of(self, folder, *command):
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}{result.stderr}")
        return result.stdout

    def make_repository(self, source):
        shutil.copytree(ROOT, source, ignore=lambda folder, names: [
            name for name in names
            if pathlib.Path(folder) == ROOT and name.startswith(("build", ".git", "results"))])
        self.assertEqual(add_parts(source), 4)
        git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Add the parts"]):
            self.output_of(source, *git, *words)

    def test_each_is_one_file_and_one_line_and_runs_outside_the_checkout(self):
        scratch = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        source, project = scratch / "source", scratch / "my project"
        self.make_repository(source)
        project.mkdir()
        shutil.copy(ROOT / "examples/library/tube.cpp", project)
        library_page = (ROOT / "docs/how-to/library.md").read_text()
        (project / "CMakeLists.txt").write_text(code_blocks(library_page, "cmake")[-1])
        # File by file, which shows an include that the other builds' unity files hide.
        self.output_of(project, "cmake", "-B", "build", "-G", "Ninja",
                       "-DCMAKE_BUILD_TYPE=Release", f"-DMHDBENCH_URL={source.as_uri()}")
        self.output_of(project, "cmake", "--build", "build", "--target", "tube", "mhdbench",
                       "--parallel", str(len(os.sched_getaffinity(0))))

        self.assertIn("0.30313", self.output_of(project, "build/tube"))
        mhdbench = project / "build/_deps/mhdbench-build/bin/mhdbench"
        commands = [line.split()[1:] for block in code_blocks(GUIDE, "sh")
                    for line in block.splitlines() if line.startswith("build/bin/mhdbench")]
        printed = "".join(self.output_of(project, mhdbench, *words) for words in commands)
        for name in ("limiter=koren", "plm-davis", "integrator=rk43", '"shock_noise"'):
            self.assertIn(name, printed)
        self.assertIn("PASSED: ", self.output_of(project, mhdbench, "verify", "--suite", "quick"))


if __name__ == "__main__":
    unittest.main()
