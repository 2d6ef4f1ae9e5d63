PORT ?= 8000
DEMO ?= 1
BIN := .venv/bin
LANGUAGES := nl pl hu
CORES := $(shell getconf _NPROCESSORS_ONLN)
# Containers often set this, and then every worker and every command in a test compiles the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run setup setup-dev test test-quick lint messages bench screenshots

run: setup
	@$(BIN)/python manage.py serve --port "$(PORT)" $(if $(filter 0,$(DEMO)),,--demo)

setup:
	@scripts/setup

setup-dev:
	@scripts/setup --dev

# Two workers more than cores, since a browser test spends much of its time waiting.
test: setup-dev
	$(BIN)/pytest --dist worksteal -n $$(($(CORES) + 2))

test-quick: setup-dev
	$(BIN)/pytest --dist worksteal -n $(CORES) --no-migrations --ignore tests/browser -m "not slow and not deployment" $(ONLY:%=tests/%)

lint: setup-dev
	! grep -rInE '^(<{7}|>{7}) ' config docs static templates README.md
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: setup-dev
	$(BIN)/python -m tests.benchmarks $(ONLY)

# Follows each guide in a browser, and remakes the pictures in docs/. Needs pdftoppm.
screenshots: setup-dev
	$(BIN)/pytest --no-migrations tests/browser/screenshots.py $(if $(ONLY),-k $(ONLY))

# Needs GNU gettext. The compiled catalogues are committed, so that running the site does not.
messages: setup
	$(BIN)/python manage.py makemessages $(LANGUAGES:%=--locale %) --no-location --no-obsolete --no-wrap --ignore tests --ignore data
	set -e; for catalogue in $(LANGUAGES:%=config/locale/%/LC_MESSAGES/django); do \
	  sed -i.old '/^"POT-Creation-Date/d' $$catalogue.po; rm $$catalogue.po.old; \
	  msgfmt --check-format -o $$catalogue.mo $$catalogue.po; \
	done
