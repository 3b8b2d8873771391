"""The `forestcut` command, which pip installs. `python -m forestcut` runs it too."""

import signal
import sys

from forestcut import _native


def main() -> int:
    # Python's handler would wait for the command to return. Without one, Ctrl-C ends it at once.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Workers run this file by its path, as `-m` would import from the working folder.
    return _native.run_command(sys.executable, __file__, sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
