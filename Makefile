PYTHON ?= python3
export PYTHON

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

SHADER_LOG := $(CURDIR)/renders/shader-log

.PHONY: help demo test shaders gpu-filtering lint lock gallery

help:
	@echo "make demo     render five seconds of a cumulus timelapse, as a draft, to renders/demo.mp4"
	@echo "make test     run the tests, and compare every example scene with its references"
	@echo "make shaders  put every shader variant that make test ran to glslang"
	@echo "make gpu-filtering  compare every example with its references, with textures filtered as on a GPU"
	@echo "make lint     check style and types"
	@echo "make gallery  remake the pictures in renders/gallery"
	@echo "make lock     pin requirements.lock anew after a change to pyproject.toml"

demo: .venv/installed
	@.ci/system-packages gl
	$(BIN)/cloudrender render scenes/cumulus-timelapse.yaml -o renders/demo.mp4 --frames 1-84 --set output.size=640x360

test: .venv/installed-test
	@.ci/system-packages gl browser glslang
	@rm -rf "$(SHADER_LOG)"
	CLOUDRENDER_SHADER_LOG="$(SHADER_LOG)" $(BIN)/cloudrender test scenes
	CLOUDRENDER_SHADER_LOG="$(SHADER_LOG)" $(BIN)/pytest

shaders: .venv/installed
	@.ci/system-packages glslang
	$(BIN)/python .ci/check-shaders "$(SHADER_LOG)"

gpu-filtering: .venv/installed
	@.ci/system-packages gl
	$(BIN)/cloudrender test scenes --gpu-filtering

gallery: .venv/installed
	@.ci/system-packages gl
	$(BIN)/python docs/make_gallery.py

lint: .venv/installed-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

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
