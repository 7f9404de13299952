# `make run` and `make test` each set up what they need in .venv.

PORT ?= 5006
FOLDER ?= .
ALLOW ?=
IS_RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c '$(IS_RECENT)' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin

.PHONY: run test lint

run: .venv/has-gramdev
	$(BIN)/panel serve apps/ide.py --address 127.0.0.1 --port $(PORT) \
		--allow-websocket-origin localhost:$(PORT) --allow-websocket-origin 127.0.0.1:$(PORT) \
		--args "$(FOLDER)" $(addprefix --allow=,$(ALLOW))

test: .venv/has-dev-tools
	$(BIN)/python -m tests.browser.chromium
	$(BIN)/python -c "from gramdev.runtime.native import compile_all; compile_all()"
	$(BIN)/pytest -n 2 $(ARGS)

lint: .venv/has-dev-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "gramdev needs Python 3.11 or newer: make PYTHON=/path/to/it" >&2; exit 2; }
	$(PYTHON) -m venv .venv

.venv/has-gramdev: pyproject.toml | $(BIN)/pip
	@echo "Installing gramdev into .venv. This takes a minute or two, once."
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/has-dev-tools: pyproject.toml | $(BIN)/pip
	@echo "Installing gramdev and its test tools into .venv. This takes a minute or two, once."
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch .venv/has-gramdev $@
