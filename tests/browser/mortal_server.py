"""An IDE server that a test may kill, and start again."""

import os
import re
import signal
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

from tests.browser.server import serving
from tests.helpers import ROOT


class MortalServer(ExitStack):
    def __init__(self, folder, log):
        super().__init__()
        self.folder, self.log = folder, log

    def start(self, port=0):
        telling_its_id = ["sh", "-c", 'echo "process $$"; exec "$@"', "-"]
        command = [sys.executable, "-m", "gramdev", "ide", str(self.folder), "--port", str(port)]
        self.url = self.enter_context(serving([*telling_its_id, *command], self.log, cwd=ROOT))
        self.port = urlsplit(self.url).port
        self.process = int(re.search(r"process (\d+)", self.log.read_text())[1])

    def kill(self):
        os.killpg(self.process, signal.SIGKILL)
        self.close()
        assert "unexpected failure" not in self.log.read_text()
