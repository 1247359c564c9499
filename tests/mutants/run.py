#!/usr/bin/env python3
"""Puts one fault at a time into a scratch copy of the sources, and asks the gate about it.

Words after -- choose the baseline's runs, as for `mhdbench gate --update`.
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
PARTS = ["CMakeLists.txt", "cmake", "solvers", "exact", "cases", "reports", "harness",
         "packaging", "LICENSE"]
LEAST_CAUGHT, LEAST_NAMED = 0.95, 0.8
GATE_SECONDS = 1800

Json = dict[str, Any]


def read_mutants(file: Path, names: list[str]) -> list[Json]:
    document = json.loads(file.read_text())
    if document.get("version") != 1:
        sys.exit(f"{file}: only version 1 is known")
    mutants = [m for m in document["mutants"] if not names or m["name"] in names]
    if unknown := set(names) - {m["name"] for m in mutants}:
        sys.exit(f"{file}: no mutant is named {', '.join(sorted(unknown))}")
    for mutant in mutants:
        count = (SOURCE / mutant["file"]).read_text().count(mutant["old"])
        if count != 1:
            sys.exit(f"{file}: {mutant['name']}: {mutant['file']} has its text {count} times")
    return mutants


def refresh_copy(copy: Path) -> None:
    """Touches only what differs, so that a second run builds little."""
    wanted = {
        file.relative_to(SOURCE)
        for part in PARTS
        for file in [SOURCE / part, *(SOURCE / part).rglob("*")]
        if file.is_file()
    }
    for part in PARTS:
        for file in (copy / part).rglob("*"):
            if file.is_file() and file.relative_to(copy) not in wanted:
                file.unlink()
    for name in wanted:
        target = copy / name
        if not target.exists() or target.read_bytes() != (SOURCE / name).read_bytes():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(SOURCE / name, target)


def must_run(command: list[str], folder: Path) -> None:
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr}")


def names_the_component(blame: Json, cause: Json) -> bool:
    """`blame` lists the traits that are right, each with the values it may have."""
    traits = cause["traits"]
    if cause["same_solutions"]:
        return "same_solutions" in blame
    if not blame:  # Code that every scheme runs.
        return not traits
    return any(set(values) <= set(blame.get(name, [])) for name, values in traits.items())


def ask_gate(gate: list[str], copy: Path, blame: Json) -> tuple[bool, bool, str]:
    """Whether the gate fails, whether it names the component, and what it says."""
    try:
        result = subprocess.run([*gate, "--format", "json"], cwd=copy, capture_output=True,
                                text=True, timeout=GATE_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return True, False, "the gate did not end"
    if result.returncode == 0:
        return False, False, ""
    if result.returncode != 1:
        return True, False, f"exit {result.returncode}: {result.stderr.strip()}"
    cause = json.loads(result.stdout)["cause"]
    return True, names_the_component(blame, cause), " ".join(cause["sentences"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scratch", type=Path, help="the folder for the copy; without it, the "
                        "mutants are only checked to apply to the source")
    parser.add_argument("--mutants", type=Path, default=Path(__file__).with_name("mutants.json"))
    parser.add_argument("--only", action="append", default=[], metavar="NAME")
    parser.add_argument("--cmake", action="append", default=[], metavar="-DNAME=VALUE")
    parser.add_argument("--jobs", default="2")
    parser.add_argument("selection", nargs="*")
    arguments = parser.parse_args()
    mutants = read_mutants(arguments.mutants, arguments.only)
    if arguments.scratch is None:
        print(f"All {len(mutants)} mutants apply.")
        return 0

    copy, mark = arguments.scratch.resolve(), arguments.scratch / ".mutants"
    if copy.exists() and any(copy.iterdir()) and not mark.exists():
        sys.exit(f"{copy}: is neither empty nor the scratch folder of an earlier run")
    copy.mkdir(parents=True, exist_ok=True)
    mark.touch()
    refresh_copy(copy)
    build = ["cmake", "--build", "build", "--target", "mhdbench", "-j", arguments.jobs]
    gate = ["build/bin/mhdbench", "gate", "baseline.json", "--threads", arguments.jobs]
    must_run(["cmake", "-B", "build", "-G", "Ninja", "-DMHDBENCH_LARGE_UNITS=OFF", *arguments.cmake], copy)
    must_run(build, copy)
    (copy / "baseline.json").unlink(missing_ok=True)
    must_run([*gate, "--update", *arguments.selection], copy)
    must_run(gate, copy)

    caught = named = 0
    for mutant in mutants:
        file = copy / mutant["file"]
        sound = file.read_text()
        try:
            file.write_text(sound.replace(mutant["old"], mutant["new"]))
            must_run(build, copy)
            fails, right, words = ask_gate(gate, copy, mutant["blame"])
        finally:
            file.write_text(sound)
        caught += fails
        named += right
        outcome = "named" if right else "caught" if fails else "SURVIVED"
        print(f"{mutant['name']:24} {outcome:9} {words}", flush=True)
    print(f"Caught {caught} of {len(mutants)}; named the component of {named} of those.")
    return 0 if caught >= LEAST_CAUGHT * len(mutants) and named >= LEAST_NAMED * caught else 1


if __name__ == "__main__":
    sys.exit(main())
