// SPDX-License-Identifier: GPL-2.0
/*
 * A hub and a client driver for the tests of the bus. The hub registers the
 * firmware nodes named in "nodes"; the driver takes the emulator's test category.
 */
#include <linux/module.h>
#include <linux/property.h>

#include <ssam/client.h>

#define TEST_CATEGORY 0x1f
#define MOST_NODES 8

static char *nodes[MOST_NODES];
static unsigned int node_count;
module_param_array(nodes, charp, &node_count, 0);
MODULE_PARM_DESC(nodes, "The names of the hub's firmware children");

static struct software_node software_nodes[1 + MOST_NODES];
static const struct software_node *node_group[ARRAY_SIZE(software_nodes) + 1];
static struct device *hub;

static ssize_t match_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n",
			  (const char *)ssam_device_get_match_data(to_ssam_device(dev)));
}
static DEVICE_ATTR_RO(match);

static ssize_t node_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", fwnode_get_name(dev_fwnode(dev)) ?: "none");
}
static DEVICE_ATTR_RO(node);

static ssize_t hot_remove_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	ssam_device_mark_hot_removed(to_ssam_device(dev));
	return count;
}
static DEVICE_ATTR_WO(hot_remove);

static struct attribute *client_attrs[] = {
	&dev_attr_match.attr,
	&dev_attr_node.attr,
	&dev_attr_hot_remove.attr,
	NULL,
};
ATTRIBUTE_GROUPS(client);

static u32 client_event(struct ssam_event_notifier *notifier, const struct ssam_event *event)
{
	return SSAM_NOTIF_HANDLED;
}

static int client_probe(struct ssam_device *sdev)
{
	struct ssam_event_notifier *notifier =
		devm_kzalloc(&sdev->dev, sizeof(*notifier), GFP_KERNEL);

	if (!notifier)
		return -ENOMEM;

	notifier->base.fn = client_event;
	notifier->event.reg = SSAM_EVENT_REGISTRY_SAM;
	notifier->event.id = (struct ssam_event_id){ TEST_CATEGORY, sdev->uid.instance };
	return devm_ssam_notifier_register(&sdev->dev, sdev->ctrl, notifier);
}

/* Every entry names target 1, instance 2 and function 3; the flags say which of them count. */
#define ENTRY(flags, name)                                                                   \
	{                                                                                    \
		flags, SSAM_DOMAIN_SERIALHUB, TEST_CATEGORY, 1, 2, 3, (kernel_ulong_t)(name) \
	}

static const struct ssam_device_id client_ids[] = {
	ENTRY(SSAM_MATCH_TARGET | SSAM_MATCH_INSTANCE | SSAM_MATCH_FUNCTION, "all"),
	/* Zero but for its data, which does not end the table. */
	{ .driver_data = (kernel_ulong_t) "virtual" },
	ENTRY(SSAM_MATCH_TARGET, "target"),
	ENTRY(SSAM_MATCH_INSTANCE, "instance"),
	ENTRY(SSAM_MATCH_FUNCTION, "function"),
	{},
};

static struct ssam_device_driver client_driver = {
	.probe = client_probe,
	.match_table = client_ids,
	.driver = { .name = KBUILD_MODNAME, .dev_groups = client_groups },
};

static int hub_add_children(void)
{
	struct ssam_controller *ctrl = ssam_get_controller();
	int err;

	if (!ctrl)
		return -ENODEV;
	err = __ssam_register_clients(hub, ctrl, software_node_fwnode(&software_nodes[0]));
	ssam_controller_put(ctrl);
	return err;
}

static int __init ssam_test_bus_init(void)
{
	int err;

	for (unsigned int i = 0; i <= node_count; i++) {
		software_nodes[i].name = i ? nodes[i - 1] : KBUILD_MODNAME;
		software_nodes[i].parent = i ? &software_nodes[0] : NULL;
		node_group[i] = &software_nodes[i];
	}
	hub = root_device_register(KBUILD_MODNAME);
	if (IS_ERR(hub))
		return PTR_ERR(hub);

	err = software_node_register_node_group(node_group);
	if (err)
		goto unregister_hub;
	err = hub_add_children();
	if (err)
		goto unregister_nodes;
	err = ssam_device_driver_register(&client_driver);
	if (!err)
		return 0;

	ssam_remove_clients(hub);
unregister_nodes:
	software_node_unregister_node_group(node_group);
unregister_hub:
	root_device_unregister(hub);
	return err;
}
module_init(ssam_test_bus_init);

static void __exit ssam_test_bus_exit(void)
{
	ssam_remove_clients(hub);
	ssam_device_driver_unregister(&client_driver);
	software_node_unregister_node_group(node_group);
	root_device_unregister(hub);
}
module_exit(ssam_test_bus_exit);

MODULE_DESCRIPTION("A hub and a client for the tests of the SSAM bus");
MODULE_LICENSE("GPL");
