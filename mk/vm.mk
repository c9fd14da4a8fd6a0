# SPDX-License-Identifier: MIT
# The test machine: Debian's arm64 kernels under QEMU, with the module bound to modelled panels.

KERNELS ?= 6.1 6.12
DEMO_KERNEL ?= 6.12
VM_PYTHON = ST7920_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/vm /usr/bin/python3

.PHONY: demo test-programs test-vm vm-packages

vm-packages:
	@scripts/need-packages vm

demo: vm-packages ## Boot a kernel under QEMU and show the modelled panel
	@$(VM_PYTHON) tests/vm/demo.py --kernel $(DEMO_KERNEL) $(BUILD)/demo

test-programs: vm-packages ## Run Qt, ffmpeg, weston and others; pictures in build/pictures
	$(VM_PYTHON) -m pytest -q -p no:cacheprovider tests/vm/programs --kernel $(DEMO_KERNEL) \
		--junitxml=$(BUILD)/results/programs.xml $(PYTEST_FLAGS)

# Two kernels at a time, each with its output in one piece.
test-vm: vm-packages ## Test the module and the tool on real kernels (KERNELS=...)
	@$(MAKE) --no-print-directory --keep-going --output-sync -j2 $(KERNELS:%=test-vm-%)

# These hardly depend on the kernel. The first borrow drivers from that one's source.
test-vm-6.12: MORE_VM_TESTS = tests/vm/system
test-vm-6.1: MORE_VM_TESTS = tests/vm/lasting

# To save time, make test runs these slow files on one kernel each. test-vm alone runs all on all.
ifeq ($(SHARE_OUT) $(KERNELS),yes 6.1 6.12)
leave-out = $(1:%=--ignore tests/vm/functional/test_%.py)
test-vm-6.1: MORE_VM_TESTS += $(call leave-out,controller_faults description instructions \
	passing_faults second_screen spi_settings timing)
test-vm-6.12: MORE_VM_TESTS += $(call leave-out,back_ends front gpio_lines pace parallel \
	released_modules tool)
endif

test-vm-%: vm-packages
	$(VM_PYTHON) -m pytest -q -p no:cacheprovider tests/vm/functional $(MORE_VM_TESTS) \
		--kernel $* --junitxml=$(BUILD)/results/vm-$*.xml $(PYTEST_FLAGS)
