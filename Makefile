PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test quick differential lint reference benchmarks clean

demo: .venv/run
	$(BIN)/reliexam build problems/car-quiz.yaml --paper

test: .venv/test
	$(BIN)/pytest -n auto --dist worksteal

quick: .venv/test
	$(BIN)/pytest -n auto --dist worksteal -m "not slow"

differential: .venv/test
	$(BIN)/pytest -n auto --dist worksteal tests/differential --draws=200

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: .venv/run
	$(BIN)/python -c "from reliexam.spec.reference import reference_page; print(reference_page(), end='')" > docs/queries.md

benchmarks: .venv/run
	for script in benchmarks/*.py; do $(BIN)/python $$script || exit; done

clean:
	rm -rf .venv build dist

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q reliexam
	touch $@

.venv/test .venv/lint: .venv/%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
