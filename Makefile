PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint lint-page proofs coq mutants benchmarks figures

demo: .venv/installed
	$(BIN)/exactld power example:star
	@echo
	$(BIN)/exactld verify example:published-6 --profile '1->3'
	@echo
	$(BIN)/exactld solve example:no-equilibrium-6 --certificate build/demo
	$(BIN)/exactld check build/demo

test: .venv/developing
	$(BIN)/pytest -q -rfEs -n auto --dist loadgroup

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-page: node_modules/installed
	npm run --silent lint

proofs: .venv/developing
	$(BIN)/python -m proofs $(ONLY)

coq: .venv/developing
	$(MAKE) --no-print-directory -j2 -C proofs/coq
	$(BIN)/pytest -q -n auto --dist loadfile proofs/coq/checks

mutants: .venv/developing
	$(BIN)/python -m tests.mutants

benchmarks: .venv/developing
	$(BIN)/python -m benchmarks $(ONLY)

figures: .venv/developing
	$(BIN)/python docs/comparison.py build/experiments
	$(BIN)/python -m docs.all_equilibria build/experiments
	$(BIN)/exactld power example:thirty --plot docs/images/thirty.png
	$(BIN)/exactld verify example:published-6 --profile '4->6' --plot docs/images/game.png || true
	$(BIN)/python -m docs.screenshot

node_modules/installed: package-lock.json
	npm ci --no-audit --no-fund
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q exactld
	touch $@

.venv/developing: .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
