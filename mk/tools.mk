# SPDX-License-Identifier: MIT
# libst7920, st7920-ctl, st7920-panel and the Python package, and their tests on the host.

TOOLS_BUILD = $(BUILD)/tools
TEST_BUILD = $(BUILD)/test
FUZZ_BUILD = $(BUILD)/fuzz
CLI_TESTS = tests/cli
FUZZ_SECONDS ?= 3
FUZZERS := $(basename $(notdir $(wildcard tests/fuzz/*.cpp)))

# A compiler takes up to 300 MiB, which a Pi Zero can find once and not twice.
JOBS ?= $(shell awk -v cores=$$(nproc) '/^MemTotal/ { n = int($$2 / 400000); \
	print n < 1 ? 1 : n < cores ? n : cores }' /proc/meminfo)
CMAKE_CONFIGURE = cmake --log-level=WARNING -S userspace -DCMAKE_UNITY_BUILD=ON
cmake-build = MAKEFLAGS=--no-print-directory cmake --build $(1) --parallel $(JOBS)

TOOLS_FILES := bin/st7920-ctl share/man/man1/st7920-ctl.1 \
	bin/st7920-panel share/man/man1/st7920-panel.1 share/doc/st7920/examples/panel.conf \
	share/bash-completion/completions/st7920-ctl lib/tmpfiles.d/st7920.conf \
	lib/libst7920.so* lib/pkgconfig/st7920.pc lib/cmake/st7920 include/st7920
# Where Debian's Python looks under PREFIX
PYTHON_DIR ?= $(PREFIX)/lib/python$(if $(filter /usr,$(PREFIX)),3,$(PYTHON_VERSION))/dist-packages
PYTHON_VERSION = $(shell /usr/bin/python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
PYTHON_PACKAGE = $(DESTDIR)$(PYTHON_DIR)/st7920

.PHONY: tools install-tools install-python uninstall-tools tool-manual configure-tests \
	build-tests test-tools test-readings fuzz

tools: $(TOOLS_BUILD)/configured ## Build st7920-ctl, st7920-panel, libst7920 and the Python package alone
	@$(call cmake-build,$(TOOLS_BUILD))
	@ln -f -t $(BUILD) $(TOOLS_BUILD)/st7920-ctl $(TOOLS_BUILD)/st7920-panel
	@ln -sfn tools/python $(BUILD)/python
	@test -e "$$(sed -n 's/^ST7920_CELL_FONT:.*=//p' $(TOOLS_BUILD)/CMakeCache.txt)" || echo \
		"Letters such as é will not match the chip's own until you run: sudo apt install fonts-pc" >&2

$(TOOLS_BUILD)/configured:
	@$(CMAKE_CONFIGURE) -B $(@D) -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_LIBDIR=lib \
		-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DCMAKE_C_FLAGS_RELEASE=-O2 || { \
		missing=$$(sed 's/#.*//' scripts/packages/tools | while read -r name; do \
			[ -z "$$name" ] || dpkg-query -s "$$name" >/dev/null 2>&1 || echo "$$name"; \
		done | xargs); \
		[ -z "$$missing" ] || echo "The tools need more packages: sudo apt install $$missing" >&2; \
		exit 1; }
	@touch $@

install-tools: install-python tools
	DESTDIR="$(DESTDIR)" cmake --install $(TOOLS_BUILD) --prefix "$(PREFIX)"
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" -eq 0 ]; then \
		ldconfig && install -d -m 2770 -g video /run/st7920; fi

install-python:
	install -D -m 644 -t "$(PYTHON_PACKAGE)" userspace/python/st7920/*.py \
		userspace/python/st7920/py.typed
	ln -sfr "$(DESTDIR)$(PREFIX)/lib/libst7920.so.1" "$(PYTHON_PACKAGE)/libst7920.so.1"

uninstall-tools:
	rm -rf $(addprefix "$(DESTDIR)$(PREFIX)"/,$(TOOLS_FILES)) "$(PYTHON_PACKAGE)"

tool-manual: tools ## The same as tools, which makes the manual page and the completion too

configure-tests:
	@scripts/need-packages tools test-tools
	@$(CMAKE_CONFIGURE) -B $(TEST_BUILD) -G Ninja -DCMAKE_INSTALL_LIBDIR=lib -DST7920_TESTS=ON \
		-DST7920_SANITIZE=ON -DST7920_WERROR=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
		-DST7920_RESULTS=$(abspath $(BUILD))/results

build-tests: configure-tests ## Build the host's tests, to run one by hand
	@$(call cmake-build,$(TEST_BUILD))

# Every part runs, whatever the others find.
test-tools: build-tests ## Test the core, model, library, tool and Python, under ASan and UBSan
	@status=0; export ASAN_OPTIONS=handle_sigill=1; \
	ctest --test-dir $(TEST_BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error \
		|| status=1; \
	ST7920_CTL=$(TEST_BUILD)/st7920-ctl /usr/bin/python3 -B -m pytest -q -p no:cacheprovider \
		-n $(JOBS) --dist loadgroup $(CLI_TESTS) --junitxml=$(BUILD)/results/cli.xml || status=1; \
	exit $$status

test-readings: tools ## Give both dashboards 10,000 odd readings, of which test-tools gives 200
	@scripts/need-packages test-tools
	ST7920_READINGS=10000 /usr/bin/python3 -B -m pytest -q -p no:cacheprovider \
		$(CLI_TESTS)/test_readings.py -k survives

# What a fuzzer finds is kept in its corpus, and a crash in $(FUZZ_BUILD)/NAME-crash-*.
fuzz: ## Run each libFuzzer target for FUZZ_SECONDS
	@scripts/need-packages tools fuzz
	@CC=clang CXX=clang++ $(CMAKE_CONFIGURE) -B $(FUZZ_BUILD) -G Ninja -DST7920_FUZZ=ON \
		-DST7920_WERROR=ON
	@$(call cmake-build,$(FUZZ_BUILD))
	@set -e; for name in $(FUZZERS); do \
		mkdir -p $(FUZZ_BUILD)/corpus/$$name; \
		$(FUZZ_BUILD)/fuzz/fuzz-$$name -seed=1 -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
			-artifact_prefix=$(FUZZ_BUILD)/$$name- $(FUZZ_BUILD)/corpus/$$name \
			tests/fuzz/seeds/$$name >$(FUZZ_BUILD)/$$name.log 2>&1 \
			|| { tail -n 60 $(FUZZ_BUILD)/$$name.log; exit 1; }; \
		echo "fuzz $$name: $$(tail -n 1 $(FUZZ_BUILD)/$$name.log)"; \
	done
