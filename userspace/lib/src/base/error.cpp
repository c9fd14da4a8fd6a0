// SPDX-License-Identifier: MIT
#include <st7920/error.hpp>

#include <algorithm>
#include <string_view>
#include <system_error>

namespace st7920 {
namespace {

constexpr std::string_view before_cure = "; ";

// Programs construct and copy an Error themselves, so it can gain no member. abidiff would not
// notice, since no function of 1.0 takes one.
static_assert(sizeof(UsageError) == sizeof(std::runtime_error) + sizeof(void*));

// So what the library throws is derived from it, and knows where in the message the cure starts.
struct HasCure {
    std::size_t cause_length;
};

template <typename Kind>
struct Curable : Kind, HasCure {
    Curable(const std::string& cause, const std::string& cure, int error_number)
        : Kind(cause + std::string(before_cure) + cure, error_number), HasCure{cause.size()} {}
};

template <typename Kind>
[[noreturn]] void throw_as(const std::string& cause, const std::string& cure, int error_number) {
    if (cure.empty()) {
        throw Kind(cause, error_number);
    }
    throw Curable<Kind>(cause, cure, error_number);
}

// A Warning can gain no member either. So tell() knows this handler by its type, and goes past it.
struct PartsHandler {
    void operator()(const Warning& warning) const { handler({warning.kind, warning.cause}); }

    std::function<void(const Notice&)> handler;
};

}  // namespace

WarningHandler in_parts(std::function<void(const Notice&)> handler) {
    return PartsHandler{std::move(handler)};
}

void tell(const WarningHandler& handler, const Notice& notice) {
    if (const auto* const parts = handler.target<PartsHandler>()) {
        parts->handler(notice);
    } else if (handler) {
        handler({notice.kind, notice.cure.empty()
                                  ? notice.cause
                                  : notice.cause + std::string(before_cure) + notice.cure});
    }
}

std::string Error::cause() const {
    const auto* const split = dynamic_cast<const HasCure*>(this);
    return std::string(what()).substr(0,
                                      split != nullptr ? split->cause_length : std::string::npos);
}

std::string Error::cure() const {
    const std::string message = what();
    return message.substr(std::min(cause().size() + before_cure.size(), message.size()));
}

void throw_error(const std::string& cause, const std::string& cure, int error_number) {
    throw_as<Error>(cause, cure, error_number);
}

void throw_usage_error(const std::string& cause, const std::string& cure, int error_number) {
    throw_as<UsageError>(cause, cure, error_number);
}

void throw_system_error(int error_number, const std::string& action, const std::string& cure) {
    throw_error(action + ": " + std::generic_category().message(error_number), cure, error_number);
}

}  // namespace st7920
