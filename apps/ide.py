"""Start with `panel serve apps/ide.py`, and add `--args FOLDER` to work in another folder."""

import sys
from pathlib import Path

from gramdev.ide.app import create_app

create_app(Path(*sys.argv[1:2])).servable(title="gramdev")
