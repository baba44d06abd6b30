"""The comparison with other provers counts what they say, and fails when they disagree."""

import json
import subprocess
import sys


def test_the_comparison_reuses_results_and_fails_on_a_disagreement(require, root, tmp_path):
    require("eprover")
    results, plot = tmp_path / "results.json", tmp_path / "plot.svg"

    def compare(*more):
        options = ["--every", "1000", "--set", "real", "-t", "300", "--results", results]
        command = [sys.executable, "-m", "benchmarks.compare", *options, "--plot", plot, *more]
        command += ["--prover", "relrefute", "--prover", "E", "--prover", "Z3"]
        return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")

    run = compare()
    assert run.returncode == 0, run.stderr
    assert "| real, 1 | 1 | 1 | 1 | 1 |" in run.stdout
    assert "<svg" in plot.read_text(encoding="utf-8")

    saved = json.loads(results.read_text())
    (attempt,) = saved["attempts"]["E"].values()
    attempt[0] = {"proved": "refuted", "refuted": "proved"}[attempt[0]]
    results.write_text(json.dumps(saved))
    run = compare("--resume")
    assert run.returncode == 1
    assert "the verdicts disagree" in run.stderr
