PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PROBLEMS ?= samples

.PHONY: run test guard test-checked lint bench build docs wheel clean

run: build ## Solve the README's model
	$(BIN)/qpsolve samples/workshop.lp --summary

test: build $(VENV)/dev ## Run the tests, and the samples against their references
	$(BIN)/pytest
	$(BIN)/qpsolve batch samples --check

guard: build ## Compare the counted work on some of the shared problems with its baseline
	$(BIN)/python -m benchmarks.guard $(FLAGS)

test-checked: $(VENV)/dev ## Run them on a copy compiled with bounds checks
	QPSOLVE_CHECKED=1 $(BIN)/python setup.py -q build
	QPSOLVE_CHECKED=1 $(BIN)/pytest -o pythonpath="build/checked/lib ."

lint: $(VENV)/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: build $(VENV)/peers ## Time qpsolve beside its peers: make bench PROBLEMS=folder FLAGS=...
	$(BIN)/python -m benchmarks.solve $(PROBLEMS) $(FLAGS)

docs: build ## Rewrite the option reference from the option table
	$(BIN)/qpsolve options --markdown > docs/options.md

wheel: $(VENV)/ready
	$(BIN)/pip wheel --no-deps --wheel-dir dist .

# A stale extension would shadow its edited source, so every target rebuilds what changed.
build: $(VENV)/ready
	@$(BIN)/python setup.py -q build_ext --inplace
	@$(BIN)/python -m compileall -q qpsolve

$(VENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q "setuptools>=77" "Cython>=3.3,<4" "scipy>=1.15"
	$(BIN)/pip install -q --no-build-isolation -e .
	touch $@

$(VENV)/dev: $(VENV)/ready
	$(BIN)/pip install -q --no-build-isolation -e ".[dev]"
	touch $@

$(VENV)/peers: $(VENV)/dev benchmarks/requirements.txt
	$(BIN)/pip install -q -r benchmarks/requirements.txt
	touch $@

clean:
	rm -rf build dist *.egg-info
	find qpsolve -name '*.so' -delete
