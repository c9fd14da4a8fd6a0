# SPDX-License-Identifier: MIT
# `make help` lists the targets. Each part of the project has its rules in mk/.

BUILD ?= build
PREFIX ?= /usr/local

.PHONY: all check test test-all test-releases test-robust-and-board install uninstall clean help

all: module overlays tools ## Build what a Pi needs: the module, the overlays and st7920-ctl

include $(sort $(wildcard mk/*.mk))

check: ## The quick tests: all of the host's, but for the comparison with earlier releases
	@$(MAKE) --no-print-directory --keep-going --output-sync -j2 test-tools test-pi \
		CLI_TESTS='tests/cli --ignore tests/cli/test_releases.py'

TEST_PARTS = test-pi test-provision test-tools test-vm test-robust-and-board

test: vm-packages ## Run the host tests, then the test machine's suite on Linux 6.1 and 6.12
	@rm -rf $(BUILD)/results
	@ST7920_TESTS=quick $(MAKE) --no-print-directory SHARE_OUT=yes EFFORT=0.25 $(TEST_PARTS)

test-all: vm-packages ## The same with the slow tests, whole random runs, and all on both kernels
	@ST7920_TESTS=all $(MAKE) --no-print-directory $(TEST_PARTS)

test-releases: ## Compare with the library and the module of every release, built from its commit
	@ST7920_ALL_RELEASES=yes $(MAKE) --no-print-directory test-tools test-vm-6.12 \
		CLI_TESTS=tests/cli/test_releases.py PYTEST_FLAGS='-k released_modules'

# The long runs keep only one core busy.
test-robust-and-board:
	@$(MAKE) --no-print-directory --output-sync -j2 test-robust test-board-quick

install: install-module install-tools install-pi ## Install under DESTDIR and PREFIX

uninstall: uninstall-module uninstall-tools uninstall-pi ## Remove what install put there

clean: clean-module ## Remove everything built, but keep the cached downloads
	rm -rf $(BUILD)

help: ## Show this list
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' $(MAKEFILE_LIST) | expand -t 16
