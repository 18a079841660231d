# Needs only Python 3.11 or later, and make. With uv installed, `uv run kcpilot demo` and `uv run pytest` do the same.
PYTHON ?= $(firstword $(shell command -v python3.11 python3 python))
UV := $(or $(shell command -v uv),.tools/bin/uv)
RUN := $(UV) run --frozen

.PHONY: demo test check

demo: | $(UV)
	@$(RUN) kcpilot demo $(ARGS)

test: | $(UV)
	$(RUN) pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

check: | $(UV)
	$(UV) lock --check
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) lint-imports
	DJANGO_SETTINGS_MODULE=tests.settings $(RUN) python manage.py makemigrations --check --dry-run

.tools/bin/uv:
	$(PYTHON) -m venv .tools
	.tools/bin/python -m pip install --quiet uv
