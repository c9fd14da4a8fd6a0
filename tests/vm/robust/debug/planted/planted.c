// SPDX-License-Identifier: GPL-2.0-only
/* Faults on demand, to show that the debug kernel's checkers would find ours. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

/* A stale copy of one pointer may linger on a stack, but not of them all. */
#define LEAKS	16

static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);

/* Going through these keeps the compiler from seeing the faults. */
static int *block;
static int number;

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int commit(const char *fault, const struct kernel_param *param)
{
	int i;

	if (sysfs_streq(fault, "leak")) {
		for (i = 0; i < LEAKS; i++)
			WRITE_ONCE(block, kzalloc(sizeof(*block), GFP_KERNEL));
	} else if (sysfs_streq(fault, "use-after-free")) {
		WRITE_ONCE(block, kzalloc(sizeof(*block), GFP_KERNEL));
		kfree(block);
		WRITE_ONCE(number, *READ_ONCE(block));
	} else if (sysfs_streq(fault, "shift")) {
		WRITE_ONCE(number, BITS_PER_TYPE(number));
		WRITE_ONCE(number, 1 << READ_ONCE(number));
	} else if (sysfs_streq(fault, "lock-order")) {
		lock_both(&first, &second);
		lock_both(&second, &first);
	} else {
		return -EINVAL;
	}
	return 0;
}
module_param_call(fault, commit, NULL, NULL, 0200);

MODULE_DESCRIPTION("Planted faults for the ST7920 test machine");
MODULE_LICENSE("GPL");
