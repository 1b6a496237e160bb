PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PYTEST := $(BIN)/python -m pytest --numprocesses 2 --dist worksteal
# pip leaves the bytecode to Python, which writes it only for what is imported.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow test-all lint bench

run: .venv/has-run
	$(BIN)/powerparts serve $(ARGS)

test: .venv/has-test
	$(PYTEST) -m 'not slow' $(ARGS)

test-slow: .venv/has-test
	$(PYTEST) -m slow $(ARGS)

test-all: .venv/has-test
	$(PYTEST) $(ARGS)

lint: .venv/has-lint node_modules/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	npx --no-install eslint --max-warnings 0 '{assets,benchmarks,tests}/**/*.mjs'

bench: .venv/has-bench .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "powerparts needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }
	@# The pip that comes with Python 3.11 takes twice as long as a current one.
	-$(BIN)/python -m pip install --quiet --upgrade pip

node_modules/has-lint: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@

# Each target installs the extra of its own name, and does so again when the requirements change.
.venv/has-%: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --no-compile --editable '.$(if $(filter run,$*),,[$*])'
	@touch $@
