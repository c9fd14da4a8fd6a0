// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PWM chip for pwm-backlight. It tells the judge its duty cycle.
 */
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/timekeeping.h>

#include "testbus.h"

#define CHANNELS	4

/* The PWM core allocates chips since Linux 6.9. */
#ifndef HAVE_PWMCHIP_ALLOC
static struct device *pwmchip_parent(struct pwm_chip *chip)
{
	return chip->dev;
}

static struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int channels, size_t extra)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip) + extra, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = channels;

	return chip;
}
#endif

static int testbus_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			     const struct pwm_state *state)
{
	u32 active = state->enabled ? pwm_get_relative_duty_cycle(state, 1000) : 0;
	struct testbus_event event = {
		.time_ns = ktime_get_boottime_ns(),
		.kind = TESTBUS_PWM,
		.board = testbus_board_of(pwmchip_parent(chip))->id,
		.pwm = {
			.channel = pwm->hwpwm,
			.high_permille = state->polarity == PWM_POLARITY_NORMAL ? active :
										  1000 - active,
		},
	};

	testbus_host_tell(&event, NULL, 0);

	return 0;
}

static const struct pwm_ops testbus_pwm_ops = {
	.apply = testbus_pwm_apply,
};

static int testbus_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, CHANNELS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &testbus_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id testbus_pwm_of_match[] = {
	{ .compatible = "testbus-pwm" },
	{ }
};

struct platform_driver testbus_pwm_driver = {
	.probe = testbus_pwm_probe,
	.driver = {
		.name = "testbus-pwm",
		.of_match_table = testbus_pwm_of_match,
	},
};
