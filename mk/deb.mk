# SPDX-License-Identifier: MIT
# Debian packages: in $(BUILD)/deb for this machine, in $(BUILD)/deb/arm64 when cross-built.

# dpkg-buildpackage writes into the source and beside it, so it is given a copy.
DEB_SOURCES := Documentation Kbuild Makefile VERSION debian dist drivers dts mk scripts userspace

# $(call build-debs,OUTPUT,options of dpkg-buildpackage,command that prints a sysroot)
define build-debs
rm -rf $(1)/work $(1)/*.deb
mkdir -p $(1)/work/st7920
cp -R --parents --preserve=timestamps -t $(1)/work/st7920 $(DEB_SOURCES)
sysroot=$$($(3)) && cd $(1)/work/st7920 && \
	MAKEFLAGS= BUILD=build ST7920_SYSROOT="$$sysroot" \
	DEB_BUILD_OPTIONS="noautodbgsym nocheck terse parallel=$(JOBS) $$DEB_BUILD_OPTIONS" \
	dpkg-buildpackage --build=binary --no-sign $(2)
mv $(1)/work/*.deb $(1)
rm -rf $(1)/work
endef

.PHONY: deb deb-arm64 test-packages

deb: ## Build the Debian packages for this machine
	scripts/need-packages tools deb
	$(call build-debs,$(BUILD)/deb)

deb-arm64: ## Cross-build them for 64-bit Raspberry Pi OS bookworm
	scripts/need-packages tools deb provision cross-arm64 cross-userspace
	$(call build-debs,$(BUILD)/deb/arm64,--host-arch arm64 --no-check-builddeps,$(PROVISION) sysroot)

test-packages: deb deb-arm64 ## Install the packages in an arm64 Debian under QEMU, and use them
	scripts/need-packages test-packages vm
	$(VM_PYTHON) -m pytest -p no:cacheprovider tests/package \
		--junitxml=$(BUILD)/results/packages.xml $(PYTEST_FLAGS)
