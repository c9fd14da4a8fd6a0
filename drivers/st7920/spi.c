// SPDX-License-Identifier: GPL-2.0-only
/* The serial bus. core/serial.c does the framing, and core/pacer.c watches the pace. */

#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "core/pacer.h"
#include "st7920.h"

struct st7920_spi {
	struct st7920_bus bus;
	struct spi_device *spi;
	struct st7920_serial_limits limits;
	struct st7920_pacer pacer;
	struct st7920_serial_message *message;	/* on its own, as it may be mapped for DMA */
	struct spi_transfer *transfers;
};

static int st7920_spi_send_message(struct st7920_spi *port)
{
	const struct st7920_serial_message *message = port->message;
	const u8 *bytes = message->bytes;
	unsigned int i;

	for (i = 0; i < message->count; i++) {
		const struct st7920_serial_transfer *transfer = &message->transfers[i];

		port->transfers[i] = (struct spi_transfer){
			.tx_buf = bytes,
			.len = transfer->length,
			.speed_hz = transfer->hz,
			.delay = { transfer->delay_us, SPI_DELAY_UNIT_USECS },
		};
		bytes += transfer->length;
	}

	port->bus.transfers += message->count;
	return spi_sync_transfer(port->spi, port->transfers, message->count);
}

static int st7920_spi_send(struct st7920_bus *bus, const struct st7920_plan *plan,
			   const struct st7920_timing *timing)
{
	struct st7920_spi *port = container_of(bus, struct st7920_spi, bus);
	unsigned int next = 0;

	while (next < plan->count) {
		u64 start, elapsed;
		int ret;

		next = st7920_pacer_frame(&port->pacer, port->message, plan, next, timing,
					  &port->limits);
		start = ktime_get_raw_ns();
		ret = st7920_spi_send_message(port);
		if (ret)
			return ret;

		elapsed = ktime_get_raw_ns() - start + ktime_get_resolution_ns();
		if (st7920_pacer_too_fast(&port->pacer, port->message, elapsed)) {
			dev_warn(&port->spi->dev,
				 "the SPI controller runs faster than asked: pacing with delays, which is slower\n");
			bus->faults |= ST7920_STATUS_TOO_FAST;
			return next < plan->count ? -EAGAIN : 0;
		}
	}
	return 0;
}

static int st7920_spi_read_limits(struct spi_device *spi, struct st7920_serial_limits *limits)
{
	struct device *dev = &spi->dev;
	u32 mode = spi->mode & SPI_MODE_X_MASK;
	u32 cap = U32_MAX;
	int ret;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(dev, -EINVAL, "spi-cpol and spi-cpha only go together\n");
	if (spi->mode & SPI_LSB_FIRST)
		return dev_err_probe(dev, -EINVAL, "spi-lsb-first cannot be used\n");

	ret = st7920_read_number(dev, "sitronix,max-transfer-bytes", ST7920_SERIAL_OP_BYTES,
				 ST7920_SERIAL_TRANSFER_BYTES, &cap);
	if (ret)
		return ret;

	limits->min_hz = spi->controller->min_speed_hz;
	limits->max_hz = spi->max_speed_hz ?: U32_MAX;
	limits->max_transfer = min_t(size_t, spi_max_transfer_size(spi), cap);
	limits->max_message = min_t(size_t, spi_max_message_size(spi), U32_MAX);

	if (limits->min_hz > min(limits->max_hz, ST7920_SERIAL_MAX_HZ))
		return dev_err_probe(dev, -EINVAL,
				     "the controller cannot run as slowly as spi-max-frequency or the chip needs\n");
	if (limits->max_transfer < ST7920_SERIAL_OP_BYTES)
		return dev_err_probe(dev, -EINVAL, "the controller's transfers are too short\n");
	return 0;
}

/*
 * Some controllers refuse an active-high chip select only in their setup(), so the
 * one way to know is to ask. With spi-cs-high on those, the SPI core makes no device.
 */
static int st7920_spi_try_cs_high(struct st7920_spi *port)
{
	struct spi_device *spi = port->spi;

	if (spi->mode & SPI_CS_HIGH)
		return 0;

	spi->mode |= SPI_CS_HIGH;
	if (spi_setup(spi)) {
		dev_warn(&spi->dev,
			 "the SPI controller has no active-high chip select: tie the panel's CS pin high\n");
		port->bus.faults = ST7920_STATUS_NO_CS_HIGH;
	}

	/* The description counts, since the board may invert the line. */
	spi->mode &= ~SPI_CS_HIGH;
	return spi_setup(spi);
}

static int st7920_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct st7920_spi *port;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->message = devm_kzalloc(dev, sizeof(*port->message), GFP_KERNEL);
	port->transfers = devm_kcalloc(dev, ST7920_SERIAL_MAX_TRANSFERS, sizeof(*port->transfers),
				       GFP_KERNEL);
	if (!port->message || !port->transfers)
		return -ENOMEM;

	ret = st7920_spi_read_limits(spi, &port->limits);
	if (ret)
		return ret;

	port->spi = spi;
	ret = st7920_spi_try_cs_high(port);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the SPI device\n");

	port->bus.send = st7920_spi_send;
	port->bus.type = ST7920_BUS_SERIAL;
	port->bus.max_hz = min(port->limits.max_hz, ST7920_SERIAL_MAX_HZ);
	return st7920_probe(dev, &port->bus);
}

static void st7920_spi_shutdown(struct spi_device *spi)
{
	st7920_shutdown(&spi->dev);
}

static const struct spi_device_id st7920_spi_ids[] = {
	{ .name = "st7920" },
	{ }
};
MODULE_DEVICE_TABLE(spi, st7920_spi_ids);

struct spi_driver st7920_spi_driver = {
	.driver = {
		.name = ST7920_NAME,
		.of_match_table = st7920_of_match,
		.pm = pm_sleep_ptr(&st7920_pm_ops),
	},
	.id_table = st7920_spi_ids,
	.probe = st7920_spi_probe,
	.shutdown = st7920_spi_shutdown,
};
