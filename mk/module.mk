# SPDX-License-Identifier: MIT
# st7920.ko, for the running kernel unless KVER or KDIR names another.

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

# Under updates/ it takes the place of mainline's driver of the same name.
MODULE_DIR = $(DESTDIR)/lib/modules/$(KVER)/updates

# uninstall-module takes the module from every kernel, unless KVER was given.
UNINSTALL_KERNELS = $(if $(filter file,$(origin KVER)),*,"$(KVER)")

# A kernel that has been removed leaves our module behind, but not its modules.order.
define tell-of-other-versions
for tree in /lib/modules/*; do \
	[ -e "$$tree/updates/st7920.ko" ] && [ -e "$$tree/modules.order" ] || continue; \
	kernel=$${tree##*/}; version=$$(modinfo -F version "$$tree/updates/st7920.ko"); \
	[ "$$version" = "$$(cat VERSION)" ] || printf 'st7920: %s\n' >&2 \
		"WARNING: Linux $$kernel still has version $$version of the module" \
		"to replace it, run: make module KVER=$$kernel && sudo make install-module KVER=$$kernel" \
		"to remove it, run: sudo make uninstall-module KVER=$$kernel"; \
done
endef

.PHONY: module install-module uninstall-module clean-module

module: ## Build st7920.ko
	@scripts/need-headers "$(KDIR)" "$(KVER)" || \
		{ echo "To build st7920-ctl alone, run: make tools" >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

install-module: module
	install -D -m 644 -t "$(MODULE_DIR)" st7920.ko
	$(if $(DESTDIR),,depmod "$(KVER)")
	$(if $(DESTDIR),,scripts/refresh-initramfs)
	@$(if $(DESTDIR),,$(tell-of-other-versions))

uninstall-module:
	@set -e; for tree in "$(DESTDIR)"/lib/modules/$(UNINSTALL_KERNELS); do \
		[ -e "$$tree/updates/st7920.ko" ] || continue; \
		rm -fv "$$tree/updates/st7920.ko"; \
		[ -n "$(DESTDIR)" ] || [ ! -e "$$tree/modules.order" ] || depmod "$${tree##*/}"; \
	done
	$(if $(DESTDIR),,scripts/refresh-initramfs)

# Kbuild's own clean needs the headers, and would sweep through $(BUILD) too.
clean-module:
	rm -f st7920.ko st7920.o st7920.mod* .*.cmd .*.o Module.symvers modules.order
	find drivers \( -name '*.o' -o -name '.*.cmd' -o -name '.*.d' \) -delete
