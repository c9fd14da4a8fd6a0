// SPDX-License-Identifier: MIT
#include "cli/output.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>

#include <st7920/error.hpp>
#include <st7920/picture_file.hpp>

namespace st7920::ctl {
namespace {

std::string cure_for(const Notice& notice) {
    switch (notice.kind) {
        case Warning::Kind::undecodable:
            return "name its encoding, as in --encoding GBK";
        case Warning::Kind::unshaped:
            return "show it as a picture, such as one from pango-view";
        case Warning::Kind::guessed_bit_order:
            return "try --bit-order with msb, lsb and vertical";
        case Warning::Kind::several_arrays:
            return "choose one with --array NAME";
        case Warning::Kind::wrong_size:
            return "correct the file, or give the size with --array-size";
        case Warning::Kind::too_large:
            return "scale it with --box, as in --box 32x32";
        case Warning::Kind::missing_character:
            return "try another --font";
        case Warning::Kind::blanked:
            return "run 'st7920-ctl power on'";
        case Warning::Kind::all_on:
        case Warning::Kind::all_off:
            return notice.value ? fmt::format("try --threshold {}", *notice.value) : notice.cure;
        default:
            return notice.cure;
    }
}

}  // namespace

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
        std::fflush(stdout) != 0) {
        throw_system_error(errno, "cannot write to standard output");
    }
}

void report(std::string_view message) {
    std::string line = "st7920-ctl: ";
    for (const char character : message) {
        const auto byte = static_cast<unsigned char>(character);
        if (byte < 0x20 || byte == 0x7f) {
            line += fmt::format("\\x{:02x}", byte);
        } else {
            line += character;
        }
    }
    line += '\n';
    std::fputs(line.c_str(), stderr);
}

std::string explain(const Error& error) {
    if (dynamic_cast<const UsageError*>(&error) != nullptr) {
        return error.what();
    }
    switch (error.error_number()) {
        case EILSEQ:
            return explain(Notice{Warning::Kind::undecodable, error.cause()});
        case array_size_unknown:
            return error.cause() + "; give its size, as in --array-size 48x32";
        case bit_order_unknown:
            return explain(Notice{Warning::Kind::guessed_bit_order, error.cause()});
        default:
            return error.what();
    }
}

std::string explain(const Notice& notice) {
    const std::string cure = cure_for(notice);
    return cure.empty() ? notice.cause : notice.cause + "; " + cure;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (const std::string& part : parts) {
        if (&part != &parts.front()) {
            joined += separator;
        }
        joined += part;
    }
    return joined;
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string draw_in_blocks(const Bitmap& dots) {
    static constexpr std::array blocks = {" ", "▀", "▄", "█"};
    std::string edge;
    for (int x = 0; x < dots.width(); ++x) {
        edge += "─";
    }
    std::string drawing = "┌" + edge + "┐\n";
    for (int y = 0; y < dots.height(); y += 2) {
        drawing += "│";
        for (int x = 0; x < dots.width(); ++x) {
            drawing += blocks[(dots.get(x, y) ? 1 : 0) | (dots.get(x, y + 1) ? 2 : 0)];
        }
        drawing += "│\n";
    }
    return drawing + "└" + edge + "┘\n";
}

}  // namespace st7920::ctl
