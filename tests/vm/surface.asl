/* SPDX-License-Identifier: GPL-2.0 */
/* What a Surface's firmware says about its EC, attached to QEMU's PCI UART. */
DefinitionBlock ("", "SSDT", 2, "SSAM", "SURFACE", 1)
{
	Scope (\_SB)
	{
		/* The wake pin's controller: tests/modules/ssam_test_gpio.c. */
		Device (GPI0)
		{
			Name (_HID, "SSAM0001")
		}

		Device (SSH)
		{
			Name (_HID, "MSHW0084")
			Name (_CRS, ResourceTemplate ()
			{
				UartSerialBusV2 (115200, DataBitsEight, StopBitsOne, 0xc0,
					LittleEndian, ParityTypeNone, FlowControlNone, 32, 32,
					"\\_SB.PCI0.S20")
				GpioInt (Edge, ActiveHigh, SharedAndWake, PullNone, 0, "\\_SB.GPI0") { 0 }
				GpioIo (Shared, PullNone, 0, 0, IoRestrictionInputOnly, "\\_SB.GPI0") { 0 }
			})
		}

		Device (WSID)
		{
			Name (_HID, "MSHW0114")
		}
	}
}
