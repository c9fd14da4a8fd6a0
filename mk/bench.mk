# SPDX-License-Identifier: MIT
# Benchmarks. They mark a missed target, but do not fail for it.

BENCH_KERNEL ?= newest

.PHONY: bench bench-driver bench-text

# One after the other even under -j, since the tool is timed on the host's clock.
bench: ## Measure the driver beside mainline's on the test machine, and the tool on this one
	@$(MAKE) --no-print-directory bench-driver
	@$(MAKE) --no-print-directory bench-text

bench-driver: vm-packages
	@$(VM_PYTHON) -B tests/bench/bench.py --kernel $(BENCH_KERNEL) $(BENCH_FLAGS)

bench-text:
	@scripts/need-packages tools bench
	@$(MAKE) --no-print-directory tools
	@/usr/bin/python3 tests/bench/tool_cost.py $(BUILD)/st7920-ctl
