PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: catalog test test-all lint bench clean

catalog: $(VENV)/has-base
	$(BIN)/gearcat build

test: $(VENV)/has-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

# Also reads the STEP files back with OpenCascade, which is a large install.
test-all: $(VENV)/has-step-test
	$(MAKE) test

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/has-bench
	$(BIN)/python -m tests.benchmarks $(PARTS)

clean:
	rm -rf $(VENV) dist
	find build -mindepth 1 ! -name .gitkeep -delete

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gear-catalog needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
