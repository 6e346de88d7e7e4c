// SPDX-License-Identifier: GPL-2.0
/* The wake pin's GPIO controller, which QEMU's PC lacks. */
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static bool edge_in_sleep;
module_param(edge_in_sleep, bool, 0644);
MODULE_PARM_DESC(edge_in_sleep, "Raise the pin once the other devices are asleep");

static int pin_get(struct gpio_chip *chip, unsigned int pin)
{
	return 0;
}

static int pin_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int pin_make_input(struct gpio_chip *chip, unsigned int pin)
{
	return 0;
}

static void pin_mask(struct irq_data *data)
{
	gpiochip_disable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
}

static void pin_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
}

static int pin_set_type(struct irq_data *data, unsigned int type)
{
	return type == IRQ_TYPE_EDGE_RISING ? 0 : -EINVAL;
}

static const struct irq_chip pin_irq_chip = {
	.name = KBUILD_MODNAME,
	.irq_mask = pin_mask,
	.irq_unmask = pin_unmask,
	.irq_set_type = pin_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int pin_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip = devm_kzalloc(&pdev->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = KBUILD_MODNAME;
	chip->parent = &pdev->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = 1;
	chip->get = pin_get;
	chip->get_direction = pin_get_direction;
	chip->direction_input = pin_make_input;
	chip->irq.handler = handle_simple_irq;
	gpio_irq_chip_set_chip(&chip->irq, &pin_irq_chip);
	platform_set_drvdata(pdev, chip);
	return devm_gpiochip_add_data(&pdev->dev, chip, NULL);
}

static int pin_suspend_noirq(struct device *dev)
{
	struct gpio_chip *chip = dev_get_drvdata(dev);

	if (edge_in_sleep)
		generic_handle_domain_irq_safe(chip->irq.domain, 0);
	return 0;
}

static const struct dev_pm_ops pin_pm_ops = { .suspend_noirq = pin_suspend_noirq };

static const struct acpi_device_id pin_ids[] = { { "SSAM0001" }, {} };
MODULE_DEVICE_TABLE(acpi, pin_ids);

static struct platform_driver pin_driver = {
	.probe = pin_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.acpi_match_table = pin_ids,
		.pm = &pin_pm_ops,
	},
};
module_platform_driver(pin_driver);

MODULE_DESCRIPTION("GPIO controller behind the emulated Surface's wake pin");
MODULE_LICENSE("GPL");
