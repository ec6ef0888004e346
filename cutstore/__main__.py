"""The `cutstore` program, which is also `python -m cutstore`."""

import os
import signal


def _interrupted(*_: object) -> None:
    os.write(2, b"Interrupted.\n")
    os._exit(130)


def main() -> None:
    """Runs the command line. Ctrl-C during its imports ends it at once, as nothing is open."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:  # a job in the background ignores the signal
        signal.signal(signal.SIGINT, _interrupted)
    from cutstore import cli

    signal.signal(signal.SIGINT, usual)
    try:
        cli.main()
    except KeyboardInterrupt:  # before a command has begun, which then handles it itself
        _interrupted()


if __name__ == "__main__":
    main()
