# SPDX-License-Identifier: MIT
# The Raspberry Pi side: overlays, st7920-overlay, udev rules and examples.

PREFIX ?= /usr/local
OVERLAYS := $(patsubst dts/%-overlay.dts,$(BUILD)/overlays/%.dtbo,$(wildcard dts/*-overlay.dts))

# dtc takes the firmware's extensions (parameters, dormant fragments, nodes that
# are renamed by pin) for mistakes. The display and spidev nodes share an
# address, but only one of them is ever enabled.
OVERLAY_DTC_FLAGS := -Wno-gpios_property -Wno-label_is_string -Wno-unit_address_vs_reg \
	-Wno-unique_unit_address -Wunique_unit_address_if_enabled

OVERLAY_TOOL_HOME = $(DESTDIR)$(PREFIX)/share/st7920
OVERLAY_TOOL_MODULES := $(wildcard userspace/overlay/st7920_overlay/*.py)
UDEV_RULES_DIR = $(DESTDIR)$(PREFIX)/lib/udev/rules.d
UNITS_DIR = $(DESTDIR)$(PREFIX)/lib/systemd/system
USERS_FILE = $(DESTDIR)$(PREFIX)/lib/sysusers.d/st7920-panel.conf
# polkit does not look under /usr/local.
POLKIT_FILE = $(DESTDIR)$(if $(filter /usr/local,$(PREFIX)),/etc,$(PREFIX)/share)/polkit-1/rules.d/st7920-panel.rules
EXAMPLES_DIR = $(DESTDIR)$(PREFIX)/share/doc/st7920/examples
EXAMPLES := $(wildcard dist/examples/*)

.PHONY: overlays install-pi install-overlays install-udev uninstall-pi test-pi

overlays: $(OVERLAYS) ## Compile the Raspberry Pi overlays

$(BUILD)/overlays/%.dtbo: dts/%-overlay.dts $(wildcard dts/*.dtsi)
	@mkdir -p $(@D)
	dtc -@ $(OVERLAY_DTC_FLAGS) -I dts -O dtb -o $@ $<

install-pi: install-overlays install-udev
	install -D -m 644 -t "$(UNITS_DIR)" dist/st7920-overlay-sync.service dist/st7920-panel.service
	install -D -m 644 dist/st7920-panel.sysusers "$(USERS_FILE)"
	install -D -m 644 dist/st7920-panel.rules "$(POLKIT_FILE)"
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" -eq 0 ] && [ -d /run/systemd/system ]; then \
		systemd-sysusers "$(USERS_FILE)"; fi

# The command is a link, so that it finds its modules and the overlays beside its real self.
install-overlays: $(OVERLAYS)
	install -D -m 644 -t "$(OVERLAY_TOOL_HOME)/overlays" $(OVERLAYS)
	install -D -m 644 -t "$(OVERLAY_TOOL_HOME)/st7920_overlay" $(OVERLAY_TOOL_MODULES)
	install -m 755 -t "$(OVERLAY_TOOL_HOME)" userspace/overlay/st7920-overlay
	install -d "$(DESTDIR)$(PREFIX)/bin"
	ln -sf ../share/st7920/st7920-overlay "$(DESTDIR)$(PREFIX)/bin/st7920-overlay"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/man/man8" userspace/overlay/st7920-overlay.8

install-udev:
	install -D -m 644 -t "$(UDEV_RULES_DIR)" dist/udev/72-st7920.rules
	@[ -n "$(DESTDIR)" ] || [ -x /bin/setfacl ] || echo \
		"The group video cannot use a knob or a beeper until you run: sudo apt install acl" >&2
	install -D -m 644 -t "$(EXAMPLES_DIR)" $(EXAMPLES)
	cd "$(EXAMPLES_DIR)" && chmod 755 st7920-status dashboard.sh dashboard.py menu.py now-playing.py

uninstall-pi:
	rm -rf "$(OVERLAY_TOOL_HOME)/overlays" "$(OVERLAY_TOOL_HOME)/st7920_overlay"
	rm -f "$(OVERLAY_TOOL_HOME)/st7920-overlay" "$(DESTDIR)$(PREFIX)/bin/st7920-overlay" \
		"$(DESTDIR)$(PREFIX)/share/man/man8/st7920-overlay.8" \
		"$(UDEV_RULES_DIR)/72-st7920.rules" "$(UNITS_DIR)/st7920-overlay-sync.service" \
		"$(UNITS_DIR)/st7920-panel.service" "$(USERS_FILE)" "$(POLKIT_FILE)" \
		$(foreach name,$(notdir $(EXAMPLES)),"$(EXAMPLES_DIR)/$(name)")
	for folder in "$(EXAMPLES_DIR)" "$(DESTDIR)$(PREFIX)/share/doc/st7920" \
		"$(OVERLAY_TOOL_HOME)"; do \
		[ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; \
	done

test-pi: ## Test the overlays, the binding, st7920-overlay and deb-module
	scripts/need-packages provision deb-module test-pi
	/usr/bin/python3 -B -m pytest -p no:cacheprovider tests/pi \
		--junitxml=$(BUILD)/results/pi.xml
