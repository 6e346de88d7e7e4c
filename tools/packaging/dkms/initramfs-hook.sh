#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# For initramfs-tools; put here by the DKMS module ssam-core, which removes it too.
#
# A passphrase prompt needs every link from the UART to the keyboard, and no
# dependency joins them. Modules that a kernel lacks are passed over.
[ "${1:-}" != prereqs ] || exit 0
# shellcheck source=/dev/null
. /usr/share/initramfs-tools/hook-functions

manual_add_modules intel_lpss_pci intel_lpss_acpi 8250_dw pinctrl_amd \
	surface_aggregator surface_aggregator_registry surface_aggregator_hub \
	surface_hid surface_kbd hid_generic
copy_modules_dir kernel/drivers/pinctrl/intel

# Mainline's core as well, with what it needs, for /etc/modprobe.d/ssam-core.conf to fall back on.
manual_add_modules crc_itu_t crc_ccitt
for module in "/lib/modules/${version:?}"/kernel/drivers/platform/surface/aggregator/*.ko* \
	"/var/lib/dkms/ssam-core/original_module/$version"/*/*.ko*; do
	[ ! -f "$module" ] || [ -e "$DESTDIR$module" ] || copy_file module "$module"
done
