// SPDX-License-Identifier: GPL-2.0-only
/* /dev/st7920-N and its open files. write.c takes their text, and ioctl.c their ioctls. */

#include <linux/cdev.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>

#include "st7920.h"

#define ST7920_MAX_PANELS	64

/* Open files keep @dev through @cdev, and @dev keeps the panel. */
struct st7920_node {
	struct device dev;
	struct cdev cdev;
	struct st7920 *lcd;
};

struct st7920_file {
	struct st7920_client client;
	struct mutex write_lock;	/* guards @client's text */
	struct mutex arg_lock;		/* guards @arg */
	union {
		struct st7920_front largest;
		u64 aligned;
	} arg;
};

static dev_t st7920_first_devt;
static DEFINE_IDA(st7920_minors);

static long st7920_ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	const struct st7920_ioctl *ioctl = st7920_find_ioctl(cmd);
	struct st7920_file *priv = file->private_data;
	void __user *user = (void __user *)address;
	size_t size = _IOC_SIZE(cmd);
	int ret;

	if (!ioctl || size > sizeof(priv->arg))
		return -ENOTTY;
	if (ioctl->writes && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (!size)
		return st7920_run_ioctl(&priv->client, ioctl, NULL);

	if (mutex_lock_killable(&priv->arg_lock))
		return -ERESTARTSYS;

	memset(&priv->arg, 0, size);
	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&priv->arg, user, size))
		ret = -EFAULT;
	else
		ret = st7920_run_ioctl(&priv->client, ioctl, &priv->arg);
	if (!ret && _IOC_DIR(cmd) & _IOC_READ && copy_to_user(user, &priv->arg, size))
		ret = -EFAULT;

	mutex_unlock(&priv->arg_lock);
	return ret;
}

static int st7920_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	return st7920_ioctl(file, ST7920_IOC_SYNC, 0);
}

static ssize_t st7920_file_write(struct file *file, const char __user *user, size_t count,
				 loff_t *pos)
{
	struct st7920_file *priv = file->private_data;
	ssize_t ret;

	if (mutex_lock_interruptible(&priv->write_lock))
		return -ERESTARTSYS;

	ret = st7920_write(&priv->client, user, count);
	mutex_unlock(&priv->write_lock);
	return ret;
}

static __poll_t st7920_poll(struct file *file, poll_table *wait)
{
	struct st7920_file *priv = file->private_data;
	struct st7920 *lcd = priv->client.lcd;
	bool in_front;

	poll_wait(file, &lcd->line_moved, wait);
	if (drm_dev_is_unplugged(&lcd->drm))
		return DEFAULT_POLLMASK | EPOLLHUP;

	mutex_lock(&lcd->lock);
	in_front = st7920_screen_of(&priv->client) == lcd->panel.front;
	mutex_unlock(&lcd->lock);
	return DEFAULT_POLLMASK | (in_front ? EPOLLPRI : 0);
}

static int st7920_open(struct inode *inode, struct file *file)
{
	struct st7920_node *node = container_of(inode->i_cdev, struct st7920_node, cdev);
	struct st7920_file *priv = kzalloc(sizeof(*priv), GFP_KERNEL_ACCOUNT);

	if (!priv)
		return -ENOMEM;

	priv->client.lcd = node->lcd;
	mutex_init(&priv->write_lock);
	mutex_init(&priv->arg_lock);
	file->private_data = priv;
	return stream_open(inode, file);
}

static int st7920_release(struct inode *inode, struct file *file)
{
	struct st7920_file *priv = file->private_data;

	st7920_drop_front(&priv->client);
	st7920_write_release(&priv->client);
	mutex_destroy(&priv->write_lock);
	mutex_destroy(&priv->arg_lock);
	kfree(priv);
	return 0;
}

static const struct file_operations st7920_fops = {
	.owner = THIS_MODULE,
	.open = st7920_open,
	.release = st7920_release,
	.write = st7920_file_write,
	.poll = st7920_poll,
	.fsync = st7920_fsync,
	.unlocked_ioctl = st7920_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

/* The node */

static struct class st7920_class = {
	.name = ST7920_NAME,
};

static void st7920_node_release(struct device *dev)
{
	struct st7920_node *node = container_of(dev, struct st7920_node, dev);

	drm_dev_put(&node->lcd->drm);
	kfree(node);
}

static void st7920_node_remove(void *data)
{
	struct st7920_node *node = data;

	cdev_device_del(&node->cdev, &node->dev);
	ida_free(&st7920_minors, MINOR(node->dev.devt));
	put_device(&node->dev);
}

int st7920_chardev_add(struct st7920 *lcd)
{
	struct st7920_node *node;
	int minor, ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;

	drm_dev_get(&lcd->drm);
	node->lcd = lcd;
	device_initialize(&node->dev);
	node->dev.class = &st7920_class;
	node->dev.parent = lcd->drm.dev;
	node->dev.release = st7920_node_release;
	cdev_init(&node->cdev, &st7920_fops);
	node->cdev.owner = THIS_MODULE;

	minor = ida_alloc_max(&st7920_minors, ST7920_MAX_PANELS - 1, GFP_KERNEL);
	if (minor < 0) {
		ret = minor;
		goto err_put;
	}

	node->dev.devt = st7920_first_devt + minor;
	ret = dev_set_name(&node->dev, ST7920_NAME "-%d", minor) ?:
	      cdev_device_add(&node->cdev, &node->dev);
	if (ret)
		goto err_minor;

	return devm_add_action_or_reset(lcd->drm.dev, st7920_node_remove, node);

err_minor:
	ida_free(&st7920_minors, minor);
err_put:
	put_device(&node->dev);
	return ret;
}

int st7920_chardev_init(void)
{
	int ret;

	ret = alloc_chrdev_region(&st7920_first_devt, 0, ST7920_MAX_PANELS, ST7920_NAME);
	if (ret)
		return ret;

	ret = class_register(&st7920_class);
	if (ret)
		unregister_chrdev_region(st7920_first_devt, ST7920_MAX_PANELS);
	return ret;
}

void st7920_chardev_exit(void)
{
	class_unregister(&st7920_class);
	unregister_chrdev_region(st7920_first_devt, ST7920_MAX_PANELS);
	ida_destroy(&st7920_minors);
}
