"""Print the benchmark as Markdown tables: ``python benchmarks/run.py [MODULE ...]``."""

import importlib
import sys

from harness import Skipped

MODULES = [
    *("speed", "peers", "scaling", "growth", "footprint", "spqr", "two_connected"),
    *(
        "impact",
        "impact_shapes",
        "impact_lists",
        "pairs",
        "separators",
        "repairs",
        "delays",
        "segments",
    ),
    *("reading", "lines", "streets", "stages", "country", "border", "report"),
    "networkx_backend",
    "build",
]


def main() -> None:
    for name in sys.argv[1:] or MODULES:
        module = importlib.import_module(name)
        print(f"\n### {module.__doc__.splitlines()[0].rstrip('.')}\n")
        print("| measure | result | goal | met |\n|---|---|---|---|")
        try:
            for row in module.rows():
                met = {None: "", True: "yes", False: "**no**"}[row.met]
                print(f"| {row.measure} | {row.result} | {row.goal} | {met} |", flush=True)
        except Skipped as reason:
            print(f"\nSkipped: {reason}.")


if __name__ == "__main__":
    main()
