# Everything uses the release profile, because HiGHS is compiled once for each profile.
CARGO_FLAGS := --release --locked --workspace
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
VENV ?= .venv

.PHONY: run build dist wheel test test-data test-deploy test-python test-release test-roads test-system test-web lint setup

run: build
	"$(TARGET_DIR)/release/syncroute" solve examples/deliveries-200.json --time 5s

build: setup
	cargo build $(CARGO_FLAGS) --bin syncroute

dist: build
	@scripts/dist "$(TARGET_DIR)/release/syncroute" "$(TARGET_DIR)/dist"

wheel: setup
	scripts/wheel "$(VENV)" "$(TARGET_DIR)/wheels"

test test-data test-release test-system: export RUSTC_WRAPPER ?= $(CURDIR)/scripts/rustc-for-tests

# `make lint` checks the crates' examples, so they are not built here.
test: setup
	cargo test $(CARGO_FLAGS) --tests

# The slowest tests, and those on public benchmark files, found by SYNCROUTE_DATA or in ../shared/data.
test-data: setup
	cargo test $(CARGO_FLAGS) --tests -- --ignored

# The tarball, the packages, the image's steps, the manifests and the Python client. It needs no Docker.
test-deploy: build
	scripts/test-deploy "$(VENV)" "$(TARGET_DIR)/release/syncroute"

# The wheel, in a fresh environment.
test-python: wheel
	scripts/test-python "$(VENV)" "$(TARGET_DIR)/wheels"

# Road travel from the real OSRM server, which it installs.
test-roads: build
	scripts/test-roads "$(VENV)" "$(TARGET_DIR)/release/syncroute"

# A full disk, a slow link and nginx, which it installs.
test-system: setup
	cli/tests/system/run

# The dashboard in Chromium, which it installs.
test-web: build
	web/tests/run "$(TARGET_DIR)/release/syncroute"

# Today's build beside the released one, which is built once from Git's history unless
# SYNCROUTE_RELEASED_BINARY names it.
test-release: build
	cargo test $(CARGO_FLAGS) --test released
	scripts/test-release "$(VENV)" "$(TARGET_DIR)/release/syncroute"

lint: setup
	scripts/lint-tools "$(VENV)"
	cargo fmt --all --check
	"$(VENV)/bin/buf" lint proto
	"$(VENV)/bin/buf" breaking proto --against compat/protocol.binpb
	"$(VENV)/bin/ruff" check --no-cache bench compat python roads web
	"$(VENV)/bin/ruff" format --no-cache --check bench compat python roads web
	"$(VENV)/bin/mypy" --strict --cache-dir "$(VENV)/mypy-cache" --explicit-package-bases bench compat roads
	"$(VENV)/bin/mypy" --strict --cache-dir "$(VENV)/mypy-cache-python" python/syncroute python/tests
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings

setup:
	@scripts/setup
