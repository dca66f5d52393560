"""Run, test or check Shepherd from a checkout: `python3 packaging/dev.py --help`.

Any Python can read this file, so that one that is too old can say so.
"""

import platform
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "Shepherd needs Python 3.11 or newer, and this is "
        + platform.python_version()
        + ".\nInstall one from https://www.python.org/downloads/ and run this command with it,"
        " such as: python3.13 packaging/dev.py run"
    )

if __name__ == "__main__":
    from commands import main

    main()
