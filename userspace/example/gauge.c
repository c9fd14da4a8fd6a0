// SPDX-License-Identifier: MIT
// Usage: gauge [DEVICE]
#include <stdio.h>
#include <string.h>

#include <st7920/display.h>

int main(int argc, char** argv) {
    const char* const label = "Tank 75%";
    struct st7920_display* display = st7920_display_open(argc > 1 ? argv[1] : NULL, NULL);
    const bool failed = display == NULL || st7920_display_clear(display) < 0 ||
                        st7920_display_text(display, label, strlen(label), NULL) < 0 ||
                        st7920_display_bar(display, 0, 20, 104, 10, 75, ST7920_INK_SET) < 0 ||
                        st7920_display_commit(display) < 0;
    if (failed) {
        fprintf(stderr, "gauge: %s\n%s\n", st7920_error_cause(), st7920_error_cure());
    }
    st7920_display_close(display);
    return failed ? 1 : 0;
}
