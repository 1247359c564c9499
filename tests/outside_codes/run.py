#!/usr/bin/env python3
"""Runs `mhdbench verify` on the outside codes: the correct ones must pass, the faulty ones fail."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
LISTS = ["correct", "faults", "independent-faults"]


def describe_program(code, program, folder):
    """Nothing is promised but the order; the other keys say what the program can run."""
    description = {
        "name": "mine",
        "command": [str(program), "{run}", *code["arguments"]],
        "order": code["order"],
        "dimensions": code["dimensions"],
        "cfl": code["cfl"],
        "boundaries": ["periodic", "outflow", "reflecting", "shifted"],
    }
    file = folder / "program.json"
    file.write_text(json.dumps(description))
    return ["--program", str(file)]


def build_plugin(code, folder):
    library = folder / "flux.so"
    sources = sorted((HERE / "plugin").glob("*.c"))
    subprocess.run(
        ["cc", "-O2", "-shared", "-fPIC", "-I", ROOT / "harness/outside", *code["plugin"],
         *sources, "-o", library, "-lm"], check=True)
    return ["--plugin", str(library)]


def verify(code, selection, options):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        flags = (build_plugin(code, folder) if "plugin" in code
                 else describe_program(code, options.program.resolve(), folder))
        done = subprocess.run(
            [options.mhdbench.resolve(), "verify", *selection, *flags, "--threads", "1",
             "--format", "json"], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        sys.exit(f"{code['name']}: {done.stderr}")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        (options.keep / f"{code['name']}.json").write_text(done.stdout)
    return json.loads(done.stdout)


def judge_list(name, options):
    codes = json.loads((HERE / f"{name}.json").read_text())
    codes = [code for code in codes if not options.only or code["name"] in options.only]

    def is_judged_rightly(code):
        selection = ["--suite", "quick", *code["spot"]] if options.spot else []
        results = verify(code, selection, options)
        failed = [f"{check['case']} {check['name']}" for check in results["checks"]
                  if check["verdict"] == "fail"]
        is_right = results["outcome"] == ("passed" if name == "correct" else "failed")
        print(f"{'ok   ' if is_right else 'WRONG'} {code['name']}: {results['outcome']}"
              + (f" ({len(failed)} checks, first {failed[0]})" if failed else ""), flush=True)
        return is_right

    with ThreadPoolExecutor(options.jobs) as pool:
        right = sum(pool.map(is_judged_rightly, codes))
    print(f"{name}: {right} of {len(codes)} judged rightly")
    return right == len(codes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="*", default=LISTS, help=", ".join(LISTS))
    parser.add_argument("--only", action="append", help="the name of one code; may be repeated")
    parser.add_argument("--spot", action="store_true",
                        help="run only the part of the suite that each code's `spot` selects")
    parser.add_argument("--keep", type=Path, help="a folder for each code's results")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--mhdbench", type=Path, default=ROOT / "build/bin/mhdbench")
    parser.add_argument("--program", type=Path, default=ROOT / "build/tests/outside_code")
    options = parser.parse_args()
    verdicts = [judge_list(name, options) for name in options.lists]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
