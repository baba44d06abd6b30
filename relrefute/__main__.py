"""Where both `relrefute` and `python -m relrefute` begin."""

import os
import signal

from relrefute.cli.exits import INTERRUPTED


def start() -> None:
    # Until the command is loaded and listens for itself, Ctrl-C has nothing to report.
    signal.signal(signal.SIGINT, lambda number, frame: os._exit(INTERRUPTED))

    from relrefute.cli.main import main

    main(prog_name="relrefute")


if __name__ == "__main__":
    start()
