PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-lowest lint benchmark gallery docs

demo: .venv/.installed
	@sh tools/system-packages.sh run
	$(BIN)/rip demo

test: .venv/.installed-dev
	@sh tools/system-packages.sh run judges fonts browser network
	$(BIN)/pytest -n auto --dist worksteal

# The same tests, with the oldest version of each dependency that pyproject.toml allows.
test-lowest: | $(BIN)/pip
	@sh tools/system-packages.sh run judges fonts browser network
	$(BIN)/pip install --quiet --disable-pip-version-check uv
	$(PYTHON) -m venv --clear .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest --resolution lowest-direct -e '.[all,dev]'
	.venv/lowest/bin/pytest -n auto --dist worksteal $(TESTS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/.installed
	@sh tools/system-packages.sh run judges
	$(BIN)/python benchmarks/poster.py $(PHOTO)
	$(BIN)/python benchmarks/startup.py $(PHOTO)
	$(BIN)/python benchmarks/gigapixel.py $(PHOTO)
	$(BIN)/python benchmarks/drawings.py $(PHOTO)
	$(BIN)/python benchmarks/maps.py $(PHOTO)
	$(BIN)/python benchmarks/press.py $(PHOTO)
	$(BIN)/python benchmarks/artwork.py $(PHOTO)
	$(BIN)/python benchmarks/security.py $(PHOTO)
	$(BIN)/python benchmarks/shirt.py $(PHOTO)
	$(BIN)/python benchmarks/documents.py $(PHOTO) $(if $(BROCHURE),--brochure $(BROCHURE))
	$(BIN)/python benchmarks/stipple.py $(PHOTO)
	$(BIN)/python benchmarks/tours.py
	$(BIN)/python benchmarks/views.py $(PHOTO)
	$(BIN)/python benchmarks/batch.py $(PHOTO)

gallery: .venv/.installed
	@sh tools/system-packages.sh run judges fonts
	$(BIN)/python tools/gallery.py
	$(BIN)/python -m tools.figures

docs: .venv/.installed
	$(BIN)/python -m tools.options_reference

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "rip needs Python 3.11 or later: set PYTHON.")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || sh tools/system-packages.sh venv
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[all]'
	@touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[all,dev]'
	@touch $@ .venv/.installed
