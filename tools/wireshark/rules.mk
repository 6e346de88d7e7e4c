# SPDX-License-Identifier: GPL-2.0
# The dissector is one file: the catalogue as a Lua table, then the code that uses it.

DISSECTOR := $(BUILD)/wireshark/ssam.lua

$(BUILD)/obj/wireshark-names: $(call objects,tools/wireshark/names.c) $(BUILD)/obj/ssam-trace.a $(LIBSSAM)
	$(link)

$(DISSECTOR): $(BUILD)/obj/wireshark-names tools/wireshark/dissector.lua
	$(call say,GEN,$@)
	@mkdir -p $(@D)
	$(Q){ $< && cat tools/wireshark/dissector.lua; } >$@

$(BUILD)/wireshark/ssam-extcap: tools/wireshark/extcap.sh
	$(Q)install -D $< $@

tools: $(DISSECTOR) $(BUILD)/wireshark/ssam-extcap
