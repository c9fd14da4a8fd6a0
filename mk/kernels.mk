# SPDX-License-Identifier: MIT
# Builds against Debian's kernels. scripts/provision fetches and caches them.

PROVISION = ST7920_BUILD=$(abspath $(BUILD)) PYTHONPATH=scripts /usr/bin/python3 -B -m provision

MATRIX_KERNELS ?= 6.1 6.12 6.12-16k newest 6.1-armhf 6.12-armhf

.PHONY: build-matrix debug-kernel test-provision

build-matrix: ## Build the module for every kernel, failing on any warning
	scripts/need-packages provision
	$(PROVISION) module $(MATRIX_KERNELS)

debug-kernel: ## Build the kernel with KASAN, UBSAN, lockdep and kmemleak (10 CPU minutes, once)
	scripts/need-packages provision
	$(PROVISION) image debug

test-provision: ## Test the cache, need-packages, and that a warning fails a module build
	scripts/need-packages provision vm
	$(VM_PYTHON) -m pytest -q -p no:cacheprovider tests/provision \
		--junitxml=$(BUILD)/results/provision.xml
