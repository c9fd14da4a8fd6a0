# SPDX-License-Identifier: MIT
# QEMU's Raspberry Pi, with the kernel's own SPI and GPIO drivers between the module and the model.

BOARD_KERNELS ?= 6.12 6.1 6.12-armhf 6.1-armhf
BOARD_PYTEST = $(VM_PYTHON) -m pytest -q -p no:cacheprovider tests/vm/board

.PHONY: test-board test-board-quick

test-board: vm-packages ## Test on an emulated Pi 3, and a 32-bit Pi 2 (BOARD_KERNELS=...)
	@$(MAKE) --no-print-directory --keep-going --output-sync -j2 $(BOARD_KERNELS:%=test-board-%)

test-board-quick: vm-packages
	$(BOARD_PYTEST) --kernel 6.12 -m 'not long' \
		--junitxml=$(BUILD)/results/board-quick.xml $(PYTEST_FLAGS)

# st7920-ctl is cross-built for arm64 only.
test-board-%: vm-packages
	$(BOARD_PYTEST) --kernel $* --junitxml=$(BUILD)/results/board-$*.xml \
		$(if $(filter %-armhf,$*),--ignore tests/vm/board/test_without_module.py) $(PYTEST_FLAGS)

lint-clang-format: CXX_FILES += tests/vm/board/raspi/stamp.c
