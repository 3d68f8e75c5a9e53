PYTHON ?= python3
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check
RUNS := .venv/.runs
READY := .venv/.installed

.PHONY: demo test test-floors lint constants validation reference bench peers

$(RUNS): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) --editable .
	touch $@

$(READY): $(RUNS)
	$(BIN)/python $(PIP) --editable ".[dev]"
	touch $@

demo: $(RUNS)
	$(BIN)/fatigue predict runs/splice-carbon.toml --out runs/demo.h5 --plot runs/demo.png
	$(BIN)/fatigue export runs/demo.h5 --to runs/demo.csv

test: $(READY)
	$(BIN)/python -m pytest -n auto

.venv-floors/.installed: pyproject.toml
	$(PYTHON) -m venv .venv-floors
	$(PYTHON) .ci/floors.py > .venv-floors/floors.txt
	.venv-floors/bin/python $(PIP) --constraint .venv-floors/floors.txt --editable ".[test]"
	touch $@

test-floors: .venv-floors/.installed
	.venv-floors/bin/python -m pytest -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

constants: $(READY)
	$(BIN)/python calibration/make_constants.py

validation: $(READY)
	$(BIN)/python calibration/validate.py

.venv-peers/.installed: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python $(PIP) -r benchmarks/peers.txt
	touch $@

bench: $(READY) .venv-peers/.installed
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/side_by_side.py .venv-peers/bin/python
	$(BIN)/python benchmarks/traffic.py .venv-peers/bin/python
	$(BIN)/python benchmarks/scaling.py

peers: $(READY) .venv-peers/.installed
	$(BIN)/python benchmarks/statics_peer.py .venv-peers/bin/python

reference: $(READY)
	$(BIN)/python docs/make_reference.py
