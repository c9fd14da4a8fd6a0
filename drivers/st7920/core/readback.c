// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "readback.h"

static const u8 first_line[] = {
	[ST7920_RAM_DDRAM] = ST7920_DDRAM_LINE,
	[ST7920_RAM_CGRAM] = ST7920_CGRAM_LINE,
	[ST7920_RAM_ICON] = ST7920_ICON_LINE,
	[ST7920_RAM_GDRAM] = ST7920_GDRAM_LINE,
	[ST7920_RAM_GDRAM + 1] = ST7920_LINES,
};

static int send_plan(const struct st7920_reader *reader)
{
	int ret = st7920_parallel_send(reader->bus, reader->plan, reader->timing);

	if (ret)
		st7920_plan_failed(reader->plan, reader->sent);
	return ret;
}

static int read_line(const struct st7920_reader *reader, unsigned int line, u16 *words)
{
	int ret;

	st7920_plan_seek(reader->plan, reader->sent, line);
	ret = send_plan(reader);
	if (ret)
		return ret;

	ret = st7920_parallel_read_words(reader->bus, words, st7920_line_words(reader->sent, line));
	if (ret)
		st7920_forget_modes(reader->sent);
	return ret;
}

int st7920_read_line(const struct st7920_reader *reader, struct st7920_ram_line *arg)
{
	if (arg->ram > ST7920_RAM_GDRAM || !st7920_reserved_ok(arg) ||
	    arg->line >= first_line[arg->ram + 1] - first_line[arg->ram])
		return -EINVAL;
	if (arg->ram == ST7920_RAM_ICON && !reader->sent->has_icons)
		return -EOPNOTSUPP;

	memset(arg->words, 0, sizeof(arg->words));
	return read_line(reader, first_line[arg->ram] + arg->line, arg->words);
}

static void note_fault(struct st7920_selftest *result, unsigned int line, unsigned int word,
		       u16 expected, u16 found)
{
	if (result->faults++)
		return;

	while (line >= first_line[result->ram + 1])
		result->ram++;
	result->line = line - first_line[result->ram];
	result->word = word;
	result->expected = expected;
	result->found = found;
}

/* Each word has a value of its own, so that an addressing fault shows too. */
static u16 test_word(unsigned int word)
{
	/* Two half-width codes, whose complement is a wide character in every ROM */
	if (word < ST7920_CGRAM_LINE * ST7920_LINE_WORDS)
		return (0x29 + word / 2) << 8 | (0x02 + word);
	return word * 0x9e37;
}

static int test_pattern(const struct st7920_reader *reader, struct st7920_image *pattern, u16 flip,
			struct st7920_selftest *result)
{
	u16 found[ST7920_LINE_WORDS];
	unsigned int i, line;
	int ret;

	for (i = 0; i < ST7920_LINES * ST7920_LINE_WORDS; i++)
		pattern->ram[i] = test_word(i) ^ flip;

	st7920_forget_all(reader->sent);
	st7920_plan_update(reader->plan, reader->sent, pattern, reader->timing);
	ret = send_plan(reader);

	for (line = 0; line < ST7920_LINES && !ret; line++) {
		const u16 *expected = &pattern->ram[line * ST7920_LINE_WORDS];
		unsigned int words = st7920_line_words(reader->sent, line);

		if (!words)
			continue;

		ret = read_line(reader, line, found);
		for (i = 0; i < words && !ret; i++)
			if (found[i] != expected[i])
				note_fault(result, line, i, expected[i], found[i]);
		result->words += words;
	}
	return ret;
}

int st7920_selftest(const struct st7920_reader *reader, struct st7920_image *scratch,
		    struct st7920_selftest *result)
{
	int ret;

	memset(result, 0, sizeof(*result));
	scratch->regs = (struct st7920_registers){
		.entry = ST7920_ENTRY_MODE_INCREMENT,
		.address = ST7920_UNKNOWN,
		.reverse = reader->sent->image.regs.reverse,
	};

	/* Every bit is tried both ways. */
	ret = test_pattern(reader, scratch, 0x0000, result);
	return ret ? ret : test_pattern(reader, scratch, 0xffff, result);
}
