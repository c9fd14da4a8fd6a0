// SPDX-License-Identifier: MIT
#include "values/json.hpp"

#include <nlohmann/json.hpp>

#include <st7920/error.hpp>

#include "basics.hpp"
#include "lower_case.hpp"

namespace st7920::panel {

// NOLINTNEXTLINE(bugprone-exception-escape): an empty nlohmann::json throws nothing
struct Json::Document {
    nlohmann::json root;
};

Json::Json(const std::string& text) : document_(std::make_unique<Document>()) {
    document_->root = nlohmann::json::parse(text, nullptr, false);
}

Json::~Json() = default;

std::string Json::part(std::span<const std::string> keys) const {
    const nlohmann::json* part = &document_->root;
    if (part->is_discarded()) {
        throw_error("the reading is not JSON");
    }
    for (const std::string& key : keys) {
        const nlohmann::json* found = nullptr;
        for (const auto& each : part->items()) {
            if (each.key() == key ||
                (found == nullptr && lower_case(each.key()) == lower_case(key))) {
                found = &each.value();
            }
        }
        if (found == nullptr || !part->is_structured()) {
            throw_error("the JSON has no '" + key + "' there");
        }
        part = found;
    }
    if (part->is_structured()) {
        throw_error("that part of the JSON has parts of its own", "add a key");
    }
    return part->is_string() ? part->get<std::string>() : part->is_null() ? "" : part->dump();
}

}  // namespace st7920::panel
