# SPDX-License-Identifier: MIT
# Benchmarks. They mark a missed target, but do not fail for it.

BENCH_KERNEL ?= newest

.PHONY: bench bench-build bench-driver bench-month bench-text

# One after the other even under -j, since the tool is timed on the host's clock.
bench: ## Measure the driver beside mainline's on the test machine, and the tool and its build on this one
	@$(MAKE) --no-print-directory bench-driver
	@$(MAKE) --no-print-directory bench-text
	@$(MAKE) --no-print-directory bench-month
	@$(MAKE) --no-print-directory bench-build

bench-build:
	@scripts/need-packages tools deb-module deb bench
	@set -e; for goal in tools deb deb-module; do \
		rm -rf $(BUILD)/bench; \
		/usr/bin/time -f "make $$goal: the largest process took %M KiB (target 307200); %U s of CPU, and %S s in the kernel" \
			$(MAKE) BUILD=$(BUILD)/bench $$goal >/dev/null; \
	done

bench-driver: vm-packages
	@$(VM_PYTHON) -B tests/bench/bench.py --kernel $(BENCH_KERNEL) $(BENCH_FLAGS)

bench-month: vm-packages
	@scripts/need-packages tools bench
	@$(MAKE) --no-print-directory tools
	@$(VM_PYTHON) -B tests/bench/front_panel.py $(BUILD)/st7920-panel

bench-text:
	@scripts/need-packages tools bench
	@$(MAKE) --no-print-directory tools
	@/usr/bin/python3 tests/bench/tool_cost.py $(BUILD)/st7920-ctl
	@/usr/bin/python3 tests/bench/long_gifs.py $(BUILD)/st7920-ctl
