"""gramdev ide"""

import sys
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import panel as pn

from gramdev.errors import GramdevError, Problem
from gramdev.ide.app import create_app


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=Path(),
        metavar="FOLDER",
        help="your grammars (default: .)",
    )
    parser.add_argument("--port", type=int, default=5006, help="default: 5006; 0 takes a free one")
    parser.add_argument("--show", action="store_true", help="open it in the web browser")


def run(options: Namespace) -> int:
    if not options.folder.is_dir():
        raise GramdevError(Problem(str(options.folder), "no such folder", "create it first"))

    def app() -> Any:
        return create_app(options.folder)

    try:
        server: Any = pn.serve(
            {"ide": app},
            address="127.0.0.1",
            port=options.port,
            title="gramdev",
            show=False,
            start=False,
            verbose=False,
        )
    except (OSError, OverflowError) as failure:
        message = f"cannot listen here: {getattr(failure, 'strerror', None) or failure}"
        raise GramdevError(
            Problem(f"port {options.port}", message, "choose another with --port")
        ) from None
    url = f"http://localhost:{server.port}/ide"
    print(f"gramdev is at {url} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    server.start()
    if options.show:
        webbrowser.open(url)
    server.io_loop.start()
    return 0
