PYTHON ?= python3
export PYTHON

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

SHADER_LOG := $(CURDIR)/renders/shader-log

.PHONY: help demo test quick-test library shaders gpu-filtering lint lock gallery

help:
	@echo "make demo     render five seconds of a small cumulus timelapse to renders/demo.mp4"
	@echo "make test     run the tests, and compare every example scene with its references"
	@echo "make quick-test  run the tests that render nothing, in under a minute"
	@echo "make shaders  put every shader variant that make test ran to glslang"
	@echo "make gpu-filtering  compare every example with its references, with textures filtered as on a GPU"
	@echo "make lint     check style, types and the direction of imports"
	@echo "make gallery  remake the pictures in renders/gallery and in the manual"
	@echo "make library  simulate and pack the library of clouds anew, which takes hours"
	@echo "make lock     pin requirements.lock anew after a change to pyproject.toml"

demo: .venv/installed
	@.ci/system-packages gl
	$(BIN)/cloudrender render scenes/cumulus-timelapse.yaml -o renders/demo.mp4 \
		--set output.size=480x270 --set output.duration=5 --quality draft

test: .venv/installed-test
	@.ci/system-packages gl browser glslang
	@rm -rf "$(SHADER_LOG)"
	CLOUDRENDER_SHADER_LOG="$(SHADER_LOG)" $(BIN)/cloudrender test scenes
	CLOUDRENDER_SHADER_LOG="$(SHADER_LOG)" $(BIN)/pytest --numprocesses=2 --dist=worksteal

quick-test: .venv/installed-test
	$(BIN)/pytest --numprocesses=2 tests/weather tests/timeline tests/scene --ignore=tests/scene/test_properties.py

shaders: .venv/installed
	@.ci/system-packages glslang
	$(BIN)/python .ci/check-shaders "$(SHADER_LOG)"

gpu-filtering: .venv/installed
	@.ci/system-packages gl
	$(BIN)/cloudrender test scenes --gpu-filtering

gallery: .venv/installed
	@.ci/system-packages gl
	$(BIN)/python docs/make_gallery.py
	$(BIN)/python docs/make_pictures.py

library: .venv/installed-test
	$(BIN)/python -m cloudrender.library

lint: .venv/installed-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

lock: | .venv/created
	$(INSTALL) uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	@.ci/system-packages venv
	$(PYTHON) -m venv .venv
	@touch $@

.venv/installed: pyproject.toml requirements.lock | .venv/created
	$(INSTALL) --editable .
	@touch $@

.venv/installed-test: pyproject.toml requirements.lock | .venv/created
	$(INSTALL) --editable '.[test]'
	@touch $@ .venv/installed
