"""gramdev ide"""

import asyncio
from argparse import Namespace
from functools import partial

import panel as pn

from gramdev.errors import GramdevError, Problem
from gramdev.ide.app import create_app


def run(options: Namespace) -> int:
    folder = options.folder.resolve()
    if not folder.is_dir():
        raise GramdevError(Problem(str(options.folder), "no such folder", "create it first"))
    asyncio.run(_serve(options))
    return 0
