# SPDX-License-Identifier: MIT
# Builds against Debian's kernels. tests/vm/provision fetches and caches them.

PROVISION = ST7920_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/vm /usr/bin/python3 -m provision

MATRIX_KERNELS ?= 6.1 6.12 6.12-16k newest 6.1-armhf 6.12-armhf

.PHONY: build-matrix debug-kernel

build-matrix: ## Build the module for every kernel, failing on any warning
	scripts/need-packages provision
	$(PROVISION) module $(MATRIX_KERNELS)

debug-kernel: ## Build the kernel with KASAN, UBSAN, lockdep and kmemleak (10 CPU minutes, once)
	scripts/need-packages provision
	$(PROVISION) image debug
