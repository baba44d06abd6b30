"""The time for Chromium to open the page of `prove --html`. The paths default to problems/."""

import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic

import click
from playwright.sync_api import Browser, sync_playwright

from benchmarks.running import paths_argument, prove, require, timeout_option

_MOST_SECONDS = 3
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def _open(browser: Browser, file: Path) -> float:
    with browser.new_page() as tab:
        start = monotonic()
        tab.goto(file.as_uri())
        tab.evaluate(_PAINTED)
        return monotonic() - start


@click.command(help=__doc__)
@paths_argument
@timeout_option
def main(paths: tuple[str, ...], timeout: float) -> None:
    chromium = shutil.which("chromium")
    if chromium is None:
        raise click.UsageError("chromium is not on PATH")
    with TemporaryDirectory() as directory:
        file = Path(directory, "page.html")
        records, _ = prove([*paths, "--html", str(file)], timeout)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium)
            seconds = median(_open(browser, file) for _ in range(3))
        megabytes = file.stat().st_size / 1e6
    print(f"{len(records)} goals, {megabytes:.1f} MB: loaded and painted in {seconds:.2f} s")
    require(seconds <= _MOST_SECONDS, f"it opens in {_MOST_SECONDS} s")


if __name__ == "__main__":
    main()
