// SPDX-License-Identifier: MIT
// The host's end of the test bus. It feeds the guest's events to modelled panels, answers the
// guest's reads, and takes the harness's commands on standard input, one a line.
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <iostream>
#include <system_error>

#include "commands.hpp"

namespace st7920::judge {
namespace {

// For reading and writing, so that it neither waits for QEMU nor ends with it.
int open_fifo(const char* name) {
    const int fifo = open(name, O_RDWR | O_NONBLOCK);
    if (fifo < 0) {
        throw std::system_error(errno, std::generic_category(), name);
    }
    return fifo;
}

class BusLink {
public:
    int descriptor() const { return events_; }

    // Delivers every event that the guest has sent so far.
    void drain(Panels& panels) {
        std::array<std::uint8_t, 65536> chunk;
        for (ssize_t size = 0; (size = read(events_, chunk.data(), chunk.size())) > 0;) {
            pending_.insert(pending_.end(), chunk.begin(), chunk.begin() + size);
            std::span<const std::uint8_t> rest = pending_;
            while (const std::size_t used = deliver_first(rest, panels)) {
                rest = rest.subspan(used);
            }
            pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
        }
    }

private:
    // Returns the size of the event, or 0 if some of it has yet to arrive.
    std::size_t deliver_first(std::span<const std::uint8_t> bytes, Panels& panels) const {
        testbus_event event{};
        if (bytes.size() < sizeof event) {
            return 0;
        }
        std::memcpy(&event, bytes.data(), sizeof event);
        const std::size_t length = event.kind == TESTBUS_TRANSFER ? event.transfer.length : 0;
        if (bytes.size() < sizeof event + length) {
            return 0;
        }
        std::uint64_t levels = 0;
        for (auto& [name, panel] : panels) {
            panel.take(event, bytes.subspan(sizeof event, length), levels);
        }
        if (event.kind == TESTBUS_SAMPLE) {
            answer((levels & ~event.pins.outputs) | (event.pins.levels & event.pins.outputs));
        }
        return sizeof event + length;
    }

    void answer(std::uint64_t levels) const {
        if (write(answers_, &levels, sizeof levels) < 0) {
            throw std::system_error(errno, std::generic_category(), TESTBUS_ANSWER_FIFO);
        }
    }

    int events_ = open_fifo(TESTBUS_EVENT_FIFO);
    int answers_ = open_fifo(TESTBUS_ANSWER_FIFO);
    std::vector<std::uint8_t> pending_;
};

// The harness sends one command and waits for its answer, so none hides in std::cin's buffer.
void serve() {
    Panels panels;
    BusLink bus;
    for (;;) {
        std::array<pollfd, 2> inputs{{{STDIN_FILENO, POLLIN, 0}, {bus.descriptor(), POLLIN, 0}}};
        poll(inputs.data(), inputs.size(), -1);
        bus.drain(panels);
        if (inputs[0].revents == 0) {
            continue;
        }
        std::string line;
        if (!std::getline(std::cin, line)) {
            return;
        }
        std::cout << execute(panels, line) << std::endl;
    }
}

}  // namespace
}  // namespace st7920::judge

int main() {
    try {
        st7920::judge::serve();
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "judge: " << error.what() << '\n';
        return 1;
    }
}
