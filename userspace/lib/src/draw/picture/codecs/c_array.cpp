// SPDX-License-Identifier: MIT
// Dots in a C array: XBM, image2cpp, LCD Assistant, Marlin's boot screen and the like. A 1 is on.
#include <algorithm>
#include <cerrno>
#include <functional>
#include <vector>

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "draw/picture/codecs/array_reader.hpp"

namespace st7920 {
namespace {

/// Of those for which `counts` is true. Empty if there are none.
std::string names_among(const std::vector<ArrayReader>& readers,
                        const std::function<bool(const ArrayReader&)>& counts) {
    constexpr std::size_t most = 8;
    std::vector<std::string> names;
    for (const ArrayReader& reader : readers) {
        if (names.size() <= most && !reader.array().name.empty() && counts(reader)) {
            names.push_back(names.size() < most ? reader.array().name.substr(0, 64) : "more");
        }
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

/// The one that is named, or else the longest, unless that is no picture and another is drawn.
const ArrayReader& choose_array(const ArrayFile& file, const std::vector<ArrayReader>& readers) {
    const auto length = [](const ArrayReader& each) { return each.array().values.size(); };
    if (const std::optional<std::string>& name = file.destination.array.name) {
        const auto named = std::ranges::find(
            readers, *name, [](const ArrayReader& each) { return each.array().name; });
        if (named == readers.end()) {
            const std::string names = names_among(readers, [](const auto&) { return true; });
            throw_error(fmt::format("{} has no array '{}'", file.name, *name),
                        names.empty() ? "give no name" : "it has " + names, ENOENT);
        }
        return *named;
    }
    const ArrayReader* chosen = &*std::ranges::max_element(readers, {}, length);
    if (!chosen->is_picture() && !chosen->is_drawn()) {
        const auto drawn = std::ranges::find_if(readers, &ArrayReader::is_drawn);
        chosen = drawn != readers.end() ? &*drawn : chosen;
    }
    const std::string others = names_among(readers, [&](const ArrayReader& each) {
        return &each != chosen &&
               (each.is_drawn() || length(each) == length(*chosen) || each.is_picture());
    });
    if (!others.empty()) {
        tell(file.destination.warn, {Warning::Kind::several_arrays,
                                     fmt::format("{} is shown, but {} also has {}",
                                                 chosen->array().name, file.name, others),
                                     "name the array to show"});
    }
    return *chosen;
}

}  // namespace

Animation decode_c_array(std::string_view file, const std::string& name,
                         const Destination& destination) {
    const std::string text = SourceText().next(file);
    const ArrayFile arrays(text, name, destination);
    std::vector<ArrayReader> readers;
    readers.reserve(arrays.source.arrays.size());
    for (const SourceArray& array : arrays.source.arrays) {
        readers.emplace_back(arrays, array);
    }
    const ArrayReader& reader = choose_array(arrays, readers);
    if (const SourceArray& array = reader.array(); !array.stranger.empty()) {
        const std::string_view before = std::string_view(text).substr(0, array.stranger_end);
        throw_error(fmt::format("{} has '{}' at line {}", name, array.stranger,
                                1 + std::ranges::count(before, '\n')),
                    "leave only numbers in the array");
    }
    return reader.read();
}

}  // namespace st7920
