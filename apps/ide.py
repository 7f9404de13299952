"""Start with `panel serve apps/ide.py`. Options follow `--args`: FOLDER, --allow and --share."""

import sys

from gramdev.ide.app import serve_app

serve_app(sys.argv[1:])
