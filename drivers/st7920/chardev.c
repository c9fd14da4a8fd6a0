// SPDX-License-Identifier: GPL-2.0-only
/* /dev/st7920-N: text by write(), and the ioctls of uapi/st7920.h. */

#include <linux/cdev.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>

#include "core/request.h"
#include "st7920.h"

#define ST7920_MAX_PANELS	64

/* Open files keep @dev through @cdev, and @dev keeps the panel. */
struct st7920_node {
	struct device dev;
	struct cdev cdev;
	struct st7920 *lcd;
};

struct st7920_file {
	struct st7920 *lcd;
	struct mutex write_lock;	/* guards @writer */
	struct st7920_writer writer;
	struct mutex arg_lock;		/* guards @arg */
	union {
		struct st7920_scene largest;
		u64 aligned;
	} arg;
};

static dev_t st7920_first_devt;
static DEFINE_IDA(st7920_minors);

/* The ioctls. Each works on a copy of its argument. */

static int st7920_ioctl_get(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	int ret;

	mutex_lock(&lcd->lock);
	ret = st7920_request(&lcd->screen, cmd, arg);
	mutex_unlock(&lcd->lock);
	return ret;
}

static int st7920_ioctl_set(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	const struct st7920_modes *modes = &lcd->screen.modes;
	struct st7920_modes old;
	bool repaint;
	u8 planes;
	int ret;

	mutex_lock(&lcd->lock);
	old = *modes;
	planes = st7920_request_planes(&lcd->screen, cmd, arg);
	ret = st7920_request(&lcd->screen, cmd, arg);
	repaint = modes->convert != old.convert;
	if (repaint || modes->invert != old.invert)
		st7920_convert_again(&lcd->screen, lcd->frame);
	if (!ret && planes)
		st7920_node_draws(lcd, planes & ~old.planes);
	if (!ret)
		st7920_changed(lcd, 0);
	mutex_unlock(&lcd->lock);

	if (repaint)
		st7920_fbdev_repaint(lcd);
	return ret;
}

static int st7920_ioctl_status(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	struct st7920_status *status = arg;

	mutex_lock(&lcd->lock);
	*status = lcd->status;
	status->unseen = st7920_unseen_planes(lcd);
	if (st7920_screen_is_blanked(&lcd->screen))
		status->flags |= ST7920_STATUS_BLANKED;
	if (lcd->screen.framebuffer_on)
		status->flags |= ST7920_STATUS_FRAMEBUFFER_ON;
	if (lcd->shown != lcd->changes || status->error)
		status->flags |= ST7920_STATUS_PENDING;
	mutex_unlock(&lcd->lock);
	return 0;
}

static int st7920_ioctl_sync(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	st7920_fbdev_flush(lcd);
	return st7920_kms_flush(lcd) ?: st7920_wait(lcd);
}

static int st7920_ioctl_resend(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	mutex_lock(&lcd->lock);
	st7920_changed(lcd, cmd == ST7920_IOC_RESET ? ST7920_DO_RESET : ST7920_DO_REFRESH);
	mutex_unlock(&lcd->lock);

	return st7920_wait(lcd);
}

static int st7920_call_address(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	int ret = st7920_parallel_read_address(reader->bus);

	if (ret < 0)
		return ret;

	*(u32 *)arg = ret;
	return 0;
}

static int st7920_call_line(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	return st7920_read_line(reader, arg);
}

static int st7920_call_selftest(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	/* The next update composes the wanted image afresh. */
	return st7920_selftest(reader, &lcd->worker.wanted, arg);
}

static int st7920_ioctl_read(struct st7920 *lcd, unsigned int cmd, void *arg)
{
	switch (cmd) {
	case ST7920_IOC_READ_ADDRESS:
		return st7920_worker_call(lcd, st7920_call_address, arg);
	case ST7920_IOC_READ_RAM:
		return st7920_worker_call(lcd, st7920_call_line, arg);
	default:
		return st7920_worker_call(lcd, st7920_call_selftest, arg);
	}
}

static const struct st7920_ioctl {
	unsigned int cmd;
	int (*handler)(struct st7920 *lcd, unsigned int cmd, void *arg);
	bool writes;
	u32 feature;
} st7920_ioctls[] = {
	{ ST7920_IOC_GET_INFO, st7920_ioctl_get },
	{ ST7920_IOC_GET_STATUS, st7920_ioctl_status },
	{ ST7920_IOC_GET_TEXT, st7920_ioctl_get },
	{ ST7920_IOC_SET_TEXT, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_GLYPH, st7920_ioctl_get },
	{ ST7920_IOC_SET_GLYPH, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_ICONS, st7920_ioctl_get },
	{ ST7920_IOC_SET_ICONS, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_PIXELS, st7920_ioctl_get },
	{ ST7920_IOC_SET_PIXELS, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_MODES, st7920_ioctl_get },
	{ ST7920_IOC_SET_MODES, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_TIMING, st7920_ioctl_get },
	{ ST7920_IOC_SET_TIMING, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_SCENE, st7920_ioctl_get },
	{ ST7920_IOC_SET_SCENE, st7920_ioctl_set, true },
	{ ST7920_IOC_SYNC, st7920_ioctl_sync },
	{ ST7920_IOC_REFRESH, st7920_ioctl_resend, true },
	{ ST7920_IOC_RESET, st7920_ioctl_resend, true, ST7920_FEATURE_RESET },
	{ ST7920_IOC_READ_ADDRESS, st7920_ioctl_read, true, ST7920_FEATURE_READ },
	{ ST7920_IOC_READ_RAM, st7920_ioctl_read, true, ST7920_FEATURE_READ },
	{ ST7920_IOC_SELFTEST, st7920_ioctl_read, true, ST7920_FEATURE_READ },
};

static const struct st7920_ioctl *st7920_find_ioctl(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(st7920_ioctls); i++)
		if (st7920_ioctls[i].cmd == cmd)
			return &st7920_ioctls[i];
	return NULL;
}

static int st7920_run_ioctl(struct st7920 *lcd, const struct st7920_ioctl *ioctl, void *arg)
{
	/*
	 * The worker turns away whoever is late. Waiting for it in drm_dev_enter()
	 * would hold up the removal of every DRM device.
	 */
	if (drm_dev_is_unplugged(&lcd->drm))
		return -ENODEV;
	if (ioctl->feature & ~lcd->screen.info.features)
		return -EOPNOTSUPP;

	return ioctl->handler(lcd, ioctl->cmd, arg);
}

static long st7920_ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	const struct st7920_ioctl *ioctl = st7920_find_ioctl(cmd);
	struct st7920_file *client = file->private_data;
	void __user *user = (void __user *)address;
	size_t size = _IOC_SIZE(cmd);
	int ret;

	if (!ioctl || size > sizeof(client->arg))
		return -ENOTTY;
	if (ioctl->writes && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (!size)
		return st7920_run_ioctl(client->lcd, ioctl, NULL);

	if (mutex_lock_killable(&client->arg_lock))
		return -ERESTARTSYS;

	memset(&client->arg, 0, size);
	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&client->arg, user, size))
		ret = -EFAULT;
	else
		ret = st7920_run_ioctl(client->lcd, ioctl, &client->arg);
	if (!ret && _IOC_DIR(cmd) & _IOC_READ && copy_to_user(user, &client->arg, size))
		ret = -EFAULT;

	mutex_unlock(&client->arg_lock);
	return ret;
}

static int st7920_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	return st7920_ioctl(file, ST7920_IOC_SYNC, 0);
}

static ssize_t st7920_file_write(struct file *file, const char __user *user, size_t count,
				 loff_t *pos)
{
	struct st7920_file *client = file->private_data;
	ssize_t ret;

	if (mutex_lock_interruptible(&client->write_lock))
		return -ERESTARTSYS;

	ret = st7920_write(&client->writer, user, count);
	mutex_unlock(&client->write_lock);
	return ret;
}

static int st7920_open(struct inode *inode, struct file *file)
{
	struct st7920_node *node = container_of(inode->i_cdev, struct st7920_node, cdev);
	struct st7920_file *client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);

	if (!client)
		return -ENOMEM;

	client->lcd = node->lcd;
	client->writer.lcd = node->lcd;
	mutex_init(&client->write_lock);
	mutex_init(&client->arg_lock);
	file->private_data = client;
	return stream_open(inode, file);
}

static int st7920_release(struct inode *inode, struct file *file)
{
	struct st7920_file *client = file->private_data;

	st7920_writer_release(&client->writer);
	mutex_destroy(&client->write_lock);
	mutex_destroy(&client->arg_lock);
	kfree(client);
	return 0;
}

static const struct file_operations st7920_fops = {
	.owner = THIS_MODULE,
	.open = st7920_open,
	.release = st7920_release,
	.write = st7920_file_write,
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
