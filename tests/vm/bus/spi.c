// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller whose transfers take their wire time. It sleeps through
 * them, as a driver that waits for an interrupt does. Chip selects are GPIOs,
 * which the SPI core drives.
 */
#include <linux/devm-helpers.h>
#include <linux/hrtimer.h>
#include <linux/kernel_stat.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "testbus.h"

/* Raspberry Pi OS's settings for the ondemand governor */
#define GOVERNOR_PERIOD_MS	100
#define GOVERNOR_UP_PERCENT	50

struct testbus_spi {
	struct testbus_board *board;
	u32 bus;
	struct delayed_work governor;
	u64 busy_ns;
	bool loaded;
};

static u64 testbus_spi_busy_ns(void)
{
	u64 ns = 0;
	int cpu;

	for_each_online_cpu(cpu) {
		const u64 *times = kcpustat_cpu(cpu).cpustat;

		ns += times[CPUTIME_USER] + times[CPUTIME_NICE] + times[CPUTIME_SYSTEM];
	}
	return ns;
}

static void testbus_spi_govern(struct work_struct *work)
{
	struct testbus_spi *priv = container_of(work, struct testbus_spi, governor.work);
	u64 busy_ns = testbus_spi_busy_ns();
	u64 percent = div_u64(100 * (busy_ns - priv->busy_ns), GOVERNOR_PERIOD_MS * NSEC_PER_MSEC);

	WRITE_ONCE(priv->loaded, percent > GOVERNOR_UP_PERCENT);
	priv->busy_ns = busy_ns;
	schedule_delayed_work(&priv->governor, msecs_to_jiffies(GOVERNOR_PERIOD_MS));
}

static u32 testbus_spi_real_hz(struct testbus_spi *priv, u32 hz)
{
	struct testbus_board *board = priv->board;

	if (board->fixed_hz)
		return board->fixed_hz;

	hz += mult_frac(hz, board->fast_percent, 100);
	if (!board->idle_clock_percent || (READ_ONCE(priv->loaded) && !board->powersave))
		return hz;
	return mult_frac(hz, board->idle_clock_percent, 100);
}

static size_t testbus_spi_max_transfer_size(struct spi_device *spi)
{
	struct testbus_spi *priv = spi_controller_get_devdata(spi->controller);

	return priv->board->max_transfer_size ?: SIZE_MAX;
}

static bool testbus_spi_should_fail(struct testbus_board *board)
{
	if (atomic_dec_if_positive(&board->fail_countdown) && !board->failing)
		return false;

	atomic_inc(&board->failures);
	return true;
}

static void testbus_spi_sleep_until(ktime_t end)
{
	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
}

static int testbus_spi_transfer_one(struct spi_controller *ctlr, struct spi_device *spi,
				    struct spi_transfer *xfer)
{
	struct testbus_spi *priv = spi_controller_get_devdata(ctlr);
	struct testbus_board *board = priv->board;
	struct testbus_event event = {
		.kind = TESTBUS_TRANSFER,
		.board = board->id,
		.transfer = {
			.bus = priv->bus,
			.hz = testbus_spi_real_hz(priv, xfer->speed_hz),
			.length = min_not_zero(xfer->len, board->cut_after),
			.clocks_per_byte = board->clocks_per_byte,
			.mode = spi->mode & SPI_MODE_X_MASK,
		},
	};
	u64 clocks, wire_ns;
	ktime_t start;
	bool fail;

	if (xfer->len > testbus_spi_max_transfer_size(spi))
		return -EMSGSIZE;

	fail = testbus_spi_should_fail(board);
	if (fail)
		event.transfer.length = xfer->len * min(board->fail_after_percent, 100U) / 100;

	clocks = (u64)event.transfer.length * event.transfer.clocks_per_byte;
	wire_ns = DIV_ROUND_UP_ULL(clocks * NSEC_PER_SEC, event.transfer.hz);
	start = ktime_get();
	testbus_spi_sleep_until(ktime_add_ns(start, wire_ns + board->transfer_cost_ns));

	event.time_ns = ktime_mono_to_any(start, TK_OFFS_BOOT);
	testbus_host_tell(&event, xfer->tx_buf, event.transfer.length);
	board->spi_mode = event.transfer.mode;
	/* A Pi's driver does not know when its clock is slow either. */
	xfer->effective_speed_hz = xfer->speed_hz;

	return fail ? -EIO : 0;
}

/* As Rockchip's and Atmel's drivers do for a chip select that is not a GPIO */
static int testbus_spi_setup(struct spi_device *spi)
{
	struct testbus_spi *priv = spi_controller_get_devdata(spi->controller);

	if (!priv->board->no_cs_high || !(spi->mode & SPI_CS_HIGH) ||
	    device_property_present(spi->controller->dev.parent, "cs-gpios"))
		return 0;

	dev_warn(&spi->dev, "setup: non GPIO CS can't be active-high\n");
	return -EINVAL;
}

static void testbus_spi_unregister(void *ctlr)
{
	spi_unregister_controller(ctlr);
}

static int testbus_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *ctlr;
	struct testbus_spi *priv;
	int ret;

	ctlr = devm_spi_alloc_host(dev, sizeof(*priv));
	if (!ctlr)
		return -ENOMEM;

	priv = spi_controller_get_devdata(ctlr);
	priv->board = testbus_board_of(dev);
	ret = device_property_read_u32(dev, "testbus,id", &priv->bus);
	if (ret)
		return dev_err_probe(dev, ret, "no testbus,id\n");

	ret = devm_delayed_work_autocancel(dev, &priv->governor, testbus_spi_govern);
	if (ret)
		return ret;

	priv->busy_ns = testbus_spi_busy_ns();
	if (priv->board->idle_clock_percent)
		schedule_delayed_work(&priv->governor, 0);

	ctlr->dev.of_node = dev->of_node;
	ctlr->num_chipselect = 3;
	/* The SPI core adds SPI_CS_HIGH for a controller that takes GPIOs. */
	ctlr->use_gpio_descriptors = !priv->board->no_gpio_cs;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_NO_CS;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->flags = SPI_CONTROLLER_MUST_TX;
	ctlr->min_speed_hz = priv->board->min_speed_hz;
	ctlr->max_speed_hz = 125000000;
	ctlr->max_transfer_size = testbus_spi_max_transfer_size;
	ctlr->setup = testbus_spi_setup;
	ctlr->transfer_one = testbus_spi_transfer_one;
	dev_set_drvdata(dev, ctlr);

	return spi_register_controller(ctlr) ?:
	       devm_add_action_or_reset(dev, testbus_spi_unregister, ctlr);
}

/* As spi-bcm2835 does, which unbinds the devices on the bus after their own shutdown. */
static void testbus_spi_shutdown(struct platform_device *pdev)
{
	devm_release_action(&pdev->dev, testbus_spi_unregister, platform_get_drvdata(pdev));
}

/* As on real controllers, a message sent during system sleep is refused. */
static int testbus_spi_suspend(struct device *dev)
{
	return spi_controller_suspend(dev_get_drvdata(dev));
}

static int testbus_spi_resume(struct device *dev)
{
	return spi_controller_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(testbus_spi_pm, testbus_spi_suspend, testbus_spi_resume);

static const struct of_device_id testbus_spi_of_match[] = {
	{ .compatible = "testbus-spi" },
	{ }
};

struct platform_driver testbus_spi_driver = {
	.probe = testbus_spi_probe,
	.shutdown = testbus_spi_shutdown,
	.driver = {
		.name = "testbus-spi",
		.of_match_table = testbus_spi_of_match,
		.pm = pm_sleep_ptr(&testbus_spi_pm),
	},
};
