"""Finds a Chromium for the browser tests. Run as a module, it tries to install one."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
MISSING = "no Chromium was found: install one, or name it in GRAMDEV_CHROMIUM"


def find_chromium(playwright):
    if named := os.environ.get("GRAMDEV_CHROMIUM"):
        return shutil.which(named)
    return next(
        filter(None, map(shutil.which, (*NAMES, playwright.chromium.executable_path))), None
    )


def installers():
    if shutil.which("apt-get") and os.geteuid() == 0 and Path("/etc/debian_version").exists():
        yield [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "chromium"]]
    yield [[sys.executable, "-m", "playwright", "install", "chromium"]]


def main():
    with sync_playwright() as playwright:
        for commands in () if os.environ.get("GRAMDEV_CHROMIUM") else installers():
            if find_chromium(playwright):
                break
            for command in commands:
                print("Installing Chromium:", " ".join(command), flush=True)
                with suppress(subprocess.TimeoutExpired):
                    subprocess.run(command, stdout=subprocess.DEVNULL, timeout=300, check=False)
        print(f"Chromium: {find_chromium(playwright) or MISSING}")


if __name__ == "__main__":
    main()
