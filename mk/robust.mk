# SPDX-License-Identifier: MIT
# Repair, faults and misuse on the test machine. EFFORT multiplies the length of every run.

SEED ?= 1
EFFORT ?= 1
# The checkers make everything about five times slower.
DEBUG_EFFORT ?= 0.25
# This family of JUnit XML can hold each test's counts.
ROBUST_PYTEST = $(VM_PYTHON) -m pytest -q -p no:cacheprovider -o junit_family=xunit1

# The long runs go to the last kernel alone, unless this names more.
LONG_RUN_KERNELS ?= $(lastword $(KERNELS))

# A day at the dashboards' own pace takes many hours to emulate, so by default they draw less often.
SOAK_MINUTES ?= 1440
SOAK_SLOWER ?= 30

# make test gives the short ones to the others.
SHORT_RUN_KERNELS = $(or $(if $(SHARE_OUT),$(filter-out $(LONG_RUN_KERNELS),$(KERNELS))),$(KERNELS))

.PHONY: test-robust test-debug test-soak

test-soak: vm-packages ## Both dashboards through a simulated day of faults (SEED=, SOAK_MINUTES=)
	$(VM_PYTHON) -m pytest -q -p no:cacheprovider -rP --timeout 0 tests/vm/lasting/test_soak.py \
		--soak-seed $(SEED) --soak-minutes $(SOAK_MINUTES) --soak-slower $(SOAK_SLOWER) \
		$(PYTEST_FLAGS)

test-robust: vm-packages ## Repair, bus faults, unbinding and misuse (KERNELS=, SEED=, EFFORT=)
	@$(MAKE) --no-print-directory --keep-going --output-sync -j2 \
		$(LONG_RUN_KERNELS:%=test-robust-long-%) $(SHORT_RUN_KERNELS:%=test-robust-short-%)

test-robust-short-%: vm-packages
	$(ROBUST_PYTEST) tests/vm/robust --kernel $* -m 'not long' --seed $(SEED) --effort $(EFFORT) \
		--junitxml=$(BUILD)/results/robust-$*.xml $(PYTEST_FLAGS)

test-robust-long-%: vm-packages
	$(ROBUST_PYTEST) tests/vm/robust --kernel $* -m long --seed $(SEED) --effort $(EFFORT) \
		--junitxml=$(BUILD)/results/robust-long-$*.xml $(PYTEST_FLAGS)

test-debug: vm-packages ## Both suites on a kernel with KASAN, UBSAN, lockdep and kmemleak
	@$(MAKE) --no-print-directory --keep-going -j1 test-debug-functional test-debug-robust

# Two machines share the files out.
test-debug-%: vm-packages
	$(ROBUST_PYTEST) -n 2 --dist loadfile -p robust.debug.kmemleak tests/vm/$* \
		--kernel debug -m 'not stock_kernel' --junitxml=$(BUILD)/results/debug-$*.xml \
		$(if $(filter robust,$*),--seed $(SEED) --effort $(DEBUG_EFFORT)) $(PYTEST_FLAGS)
