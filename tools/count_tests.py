"""Prints the failures and the totals of `meson test` in each build folder given."""

import json
import sys
from pathlib import Path


def main(folders: list[str]) -> int:
    passed = failed = skipped = 0
    for folder in folders:
        # There is none if meson refused its arguments.
        log = Path(folder, "meson-logs/testlog.json")
        if not log.exists():
            sys.exit(f"No tests ran in {folder}")
        for record in log.read_text().splitlines():
            program = json.loads(record)
            lines = program["stdout"].splitlines()
            good = [line for line in lines if line.startswith("ok ")]
            n_skipped = sum("# SKIP" in line for line in good)
            is_whole = not good and program["result"] == "OK"  # no TAP, so one case
            passed += len(good) - n_skipped + is_whole
            skipped += n_skipped
            if program["result"] not in ("OK", "SKIP"):
                # A program that crashed may have reported no failed case.
                failed += max(sum(line.startswith("not ok ") for line in lines), 1)
                print(f"--- {program['name']}")
                print(*(line for line in lines if not line.startswith(("ok ", "# GLib"))), sep="\n")
                print(program.get("stderr", ""))
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
