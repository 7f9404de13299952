"""gramdev ide"""

import json
import secrets
import sys
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import panel as pn

from gramdev.errors import GramdevError, Problem
from gramdev.ide.app import create_app
from gramdev.ide.options import add_options, check_folders
from gramdev.textfiles import read_source


def configure(parser: ArgumentParser) -> None:
    add_options(parser)
    parser.add_argument("--port", type=int, default=5006, help="default: 5006; 0 takes a free one")
    parser.add_argument("--show", action="store_true", help="open it in the web browser")
    parser.add_argument(
        "--logins", type=Path, metavar="FILE", help="JSON of names and passwords; --share needs it"
    )
    parser.add_argument("--address", help="to listen on; default: loopback, or all with --share")


def run(options: Namespace) -> int:
    check_folders(options)
    authentication = _authentication(options)

    def app() -> Any:
        return create_app(options)

    try:
        server: Any = pn.serve(
            {"ide": app},
            address=options.address or ("" if options.share else "127.0.0.1"),
            port=options.port,
            title="gramdev",
            show=False,
            start=False,
            verbose=False,
            location=False,
            **authentication,
        )
    except (OSError, OverflowError) as failure:
        message = f"cannot listen here: {getattr(failure, 'strerror', None) or failure}"
        raise GramdevError(
            Problem(f"port {options.port}", message, "choose another with --port")
        ) from None
    url = f"http://localhost:{server.port}/ide"
    print(f"gramdev is at {url} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    for host in options.share:
        print(f"Others log in at http://{host}:{server.port}/ide", file=sys.stderr, flush=True)
    server.start()
    if options.show:
        webbrowser.open(url)
    server.io_loop.start()
    return 0


def _authentication(options: Namespace) -> dict[str, Any]:
    hint = 'give --logins FILE, with a line such as {"ada": "a long password"} in it'
    if options.logins is None:
        if options.share:
            raise GramdevError(Problem("--share", "anyone could read and write your files", hint))
        return {}
    try:
        logins = json.loads(read_source(options.logins).text)
    except ValueError:
        logins = None
    passwords = list(logins.values()) if isinstance(logins, dict) else []
    if not passwords or not all(word and isinstance(word, str) for word in passwords):
        raise GramdevError(Problem(str(options.logins), "these are no names and passwords", hint))
    if any(
        map(
            options.logins.resolve().is_relative_to,
            map(Path.resolve, (options.folder, *options.allow)),
        )
    ):
        hint = "move it out of the workspace and the allowed folders"
        raise GramdevError(Problem(str(options.logins), "every visitor could read this", hint))
    return {"basic_auth": logins, "cookie_secret": secrets.token_urlsafe(32)}
