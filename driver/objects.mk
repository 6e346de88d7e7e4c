# SPDX-License-Identifier: GPL-2.0
# The core, from the bottom layer up.

ssam_core_objects := packet.o packet_rx.o packet_tx.o pace.o reaper.o
ssam_core_objects += request.o exchange.o ledger.o
ssam_core_objects += controller.o call.o sync.o sync_split.o async.o errand.o
ssam_core_objects += event.o notifier.o source.o
ssam_core_objects += bus.o clients.o
ssam_core_objects += hub.o firmware.o power.o wakeup.o sysfs.o
ssam_core_objects += stats.o debugfs.o trace.o abi.o
