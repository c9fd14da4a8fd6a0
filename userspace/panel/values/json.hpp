// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <span>
#include <string>

namespace st7920::panel {

/// A reading that may be JSON.
class Json {
public:
    explicit Json(const std::string& text);
    ~Json();

    /// The string, number or truth that the keys lead to. In an array, a key counts from 0.
    /// Throws Error if there is none.
    [[nodiscard]] std::string part(std::span<const std::string> keys) const;

private:
    struct Document;
    std::unique_ptr<Document> document_;
};

}  // namespace st7920::panel
