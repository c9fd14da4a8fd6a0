# SPDX-License-Identifier: MIT
# The Raspberry Pi side: overlays, st7920-overlay, udev rules and examples.

PREFIX ?= /usr/local
OVERLAYS := $(BUILD)/overlays/st7920.dtbo $(BUILD)/overlays/st7920-parallel.dtbo

# dtc takes the firmware's extensions (parameters, dormant fragments, nodes that
# are renamed by pin) for mistakes. The display and spidev nodes share an
# address, but only one of them is ever enabled.
OVERLAY_DTC_FLAGS := -Wno-gpios_property -Wno-label_is_string -Wno-unit_address_vs_reg \
	-Wno-unique_unit_address -Wunique_unit_address_if_enabled

.PHONY: overlays

overlays: $(OVERLAYS)

$(BUILD)/overlays/%.dtbo: dts/%-overlay.dts dts/st7920-common.dtsi
	@mkdir -p $(@D)
	dtc -@ $(OVERLAY_DTC_FLAGS) -I dts -O dtb -o $@ $<
