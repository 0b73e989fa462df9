"""The `lpdec` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line, and return its exit code."""
    # The command never returns to Python before it ends, so Python's handlers would never run.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _native.main(["lpdec", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
