"""Where gramdev keeps what it can make again."""

import os
from hashlib import blake2b
from pathlib import Path


def cache_path(key: str, suffix: str) -> Path:
    """The folder may not exist yet, and may not be writable."""
    system = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    home = Path(system or os.path.expanduser("~/.cache"))  # noqa: PTH111 (Path's raises without a home)
    name = blake2b(os.fsencode(key), digest_size=12).hexdigest()
    return Path(os.environ.get("GRAMDEV_CACHE") or home / "gramdev") / f"{name}{suffix}"
