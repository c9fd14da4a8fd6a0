// SPDX-License-Identifier: MIT
// busy_client ROLE SEED PAUSE_US STEPS: uses the only panel in one way, until it is killed.
//
// It opens its node, takes STEPS steps with a pause after each, closes it and starts again, also
// when the panel has gone. The steps that succeed are counted in /tmp/ROLE.steps. Any error that
// the panel's coming and going cannot explain ends it.
#define _GNU_SOURCE
#include <drm/drm.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include "random.h"
#include "st7920.h"

enum { WIDTH = 128, HEIGHT = 64, PITCH = 4 * WIDTH, FRAME_BYTES = PITCH * HEIGHT };
enum { RETRY_US = 20000, TIMER_US = 5000 };

static int node;
static unsigned char* frame;
static struct drm_mode_crtc crtc;
static sigjmp_buf pages_gone;

// The steps return a negative number on failure, with errno set.

static int print_line(void) {
    return dprintf(node, "\033[3%umline %u\n", 1 + below(7), below(100000));
}

static int print_at_length(void) {
    static char text[1 << 16];
    memset(text, one_in(2) ? '\b' : 'A' + below(26), sizeof text);
    return write(node, text, sizeof text);
}

static int map_frame(off_t offset) {
    void* mapping = mmap(NULL, FRAME_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, node, offset);
    frame = mapping == MAP_FAILED ? NULL : mapping;
    return frame ? 0 : -1;
}

// DRM takes a buffer's pages away when its device goes.
static void on_bus_error(int signal) {
    siglongjmp(pages_gone, signal);
}

static int scribble(void) {
    if (sigsetjmp(pages_gone, true)) {
        errno = ENODEV;
        return -1;
    }
    fill_randomly(frame + below(HEIGHT) * PITCH, PITCH);
    return 0;
}

static int draw_in_mapping(void) {
    struct fb_var_screeninfo screen;
    if ((!frame && map_frame(0) < 0) || scribble() < 0) {
        return -1;
    }
    return one_in(4) && fsync(node) < 0 ? -1 : ioctl(node, FBIOGET_VSCREENINFO, &screen);
}

static int write_row(void) {
    unsigned char row[PITCH];
    fill_randomly(row, sizeof row);
    return pwrite(node, row, sizeof row, below(HEIGHT) * PITCH);
}

static int blank_briefly(void) {
    if (ioctl(node, FBIOBLANK, FB_BLANK_POWERDOWN) < 0) {
        return -1;
    }
    usleep(below(5000));
    return ioctl(node, FBIOBLANK, FB_BLANK_UNBLANK);
}

static int set_up_output(void) {
    static uint32_t connector_id;
    struct drm_mode_card_res card = {.crtc_id_ptr = (uintptr_t)&crtc.crtc_id,
                                     .connector_id_ptr = (uintptr_t)&connector_id,
                                     .count_crtcs = 1,
                                     .count_connectors = 1};
    struct drm_mode_create_dumb buffer = {.width = WIDTH, .height = HEIGHT, .bpp = 32};
    if (ioctl(node, DRM_IOCTL_MODE_GETRESOURCES, &card) < 0 ||
        ioctl(node, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) < 0) {
        return -1;
    }

    struct drm_mode_get_connector probe = {.connector_id = connector_id};
    struct drm_mode_get_connector connector = {
        .modes_ptr = (uintptr_t)&crtc.mode, .count_modes = 1, .connector_id = connector_id};
    struct drm_mode_map_dumb map = {.handle = buffer.handle};
    struct drm_mode_fb_cmd fb = {0, WIDTH, HEIGHT, PITCH, 32, 24, buffer.handle};
    if (ioctl(node, DRM_IOCTL_MODE_GETCONNECTOR, &probe) < 0 ||
        ioctl(node, DRM_IOCTL_MODE_GETCONNECTOR, &connector) < 0 ||
        ioctl(node, DRM_IOCTL_MODE_ADDFB, &fb) < 0 ||
        ioctl(node, DRM_IOCTL_MODE_MAP_DUMB, &map) < 0 || map_frame(map.offset) < 0) {
        return -1;
    }

    crtc.set_connectors_ptr = (uintptr_t)&connector_id;
    crtc.count_connectors = 1;
    crtc.fb_id = fb.fb_id;
    crtc.mode_valid = 1;
    return ioctl(node, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

static int draw_with_drm(void) {
    if (!frame) {
        return set_up_output();
    }
    if (scribble() < 0) {
        return -1;
    }
    if (one_in(2)) {
        return ioctl(node, DRM_IOCTL_MODE_DIRTYFB,
                     &(struct drm_mode_fb_dirty_cmd){.fb_id = crtc.fb_id});
    }
    struct drm_mode_crtc_page_flip flip = {.crtc_id = crtc.crtc_id, .fb_id = crtc.fb_id};
    return ioctl(node, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
}

static int set_text(void) {
    struct st7920_text text = {.row = below(4), .column = below(16), .count = 1};
    text.codes[0] = 'A' + below(26);
    return ioctl(node, ST7920_IOC_SET_TEXT, &text);
}

static int set_pixels_and_wait(void) {
    struct st7920_pixels pixels = {ST7920_PLANE_CANVAS, 0, below(HEIGHT), WIDTH, 1, 0, {0}};
    fill_randomly(pixels.bits, WIDTH / 8);
    return ioctl(node, ST7920_IOC_SET_PIXELS, &pixels) < 0 ? -1 : ioctl(node, ST7920_IOC_SYNC);
}

static int set_modes(void) {
    struct st7920_modes modes = {
        .mask = ST7920_MODE_PLANES | ST7920_MODE_POWER | ST7920_MODE_CURSOR | ST7920_MODE_SCROLL |
                ST7920_MODE_REVERSE,
    };
    modes.planes = below(8);
    modes.power = one_in(4) ? below(ST7920_POWER_SLEEP) : ST7920_POWER_ON;
    modes.cursor = below(4);
    modes.scroll = below(64);
    modes.reverse = below(16);
    return ioctl(node, ST7920_IOC_SET_MODES, &modes);
}

static int get_pixels(void) {
    struct st7920_pixels pixels = {ST7920_PLANE_FRAMEBUFFER, 0, 0, WIDTH, HEIGHT, 0, {0}};
    return ioctl(node, ST7920_IOC_GET_PIXELS, &pixels);
}

static int refresh(void) {
    return ioctl(node, ST7920_IOC_REFRESH);
}

static int reset(void) {
    return ioctl(node, ST7920_IOC_RESET);
}

static int read_ram(void) {
    return ioctl(node, ST7920_IOC_READ_RAM,
                 &(struct st7920_ram_line){.ram = ST7920_RAM_GDRAM, .line = below(64)});
}

static void ignore(int signal) {
    (void)signal;
}

static void start_timer(int flags) {
    const struct itimerval timer = {{0, TIMER_US}, {0, TIMER_US}};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore, .sa_flags = flags}, NULL);
    setitimer(ITIMER_REAL, &timer, NULL);
}

static int refresh_under_a_timer(void) {
    start_timer(SA_RESTART);
    return refresh();
}

static int wait_for_vsync_under_a_timer(void) {
    start_timer(0);
    if (ioctl(node, FBIO_WAITFORVSYNC, &(uint32_t){0}) < 0) {
        err(EXIT_FAILURE, "FBIO_WAITFORVSYNC");
    }
    return 0;
}

static const struct role {
    const char* name;
    const char* node;
    int access;
    int (*step)(void);
} roles[] = {
    {"console", "/dev/tty1", O_WRONLY, print_line},
    {"mmap", "/dev/fb*", O_RDWR, draw_in_mapping},
    {"fb-write", "/dev/fb*", O_RDWR, write_row},
    {"blank", "/dev/fb*", O_RDWR, blank_briefly},
    {"drm", "/sys/bus/*/drivers/st7920*/*/drm/card*", O_RDWR, draw_with_drm},
    {"long-write", "/dev/st7920-*", O_WRONLY, print_at_length},
    {"text", "/dev/st7920-*", O_WRONLY, set_text},
    {"canvas", "/dev/st7920-*", O_WRONLY, set_pixels_and_wait},
    {"modes", "/dev/st7920-*", O_WRONLY, set_modes},
    {"reader", "/dev/st7920-*", O_RDONLY, get_pixels},
    {"refresh", "/dev/st7920-*", O_WRONLY, refresh},
    {"reset", "/dev/st7920-*", O_WRONLY, reset},
    {"read-ram", "/dev/st7920-*", O_WRONLY, read_ram},
    {"timer", "/dev/st7920-*", O_WRONLY, refresh_under_a_timer},
    {"vsync", "/dev/fb*", O_RDWR, wait_for_vsync_under_a_timer},
};

static const struct role* find_role(const char* name) {
    for (const struct role* role = roles; role < roles + COUNT_OF(roles); ++role) {
        if (!strcmp(role->name, name)) {
            return role;
        }
    }
    errx(2, "no role '%s'", name);
}

static uint64_t* map_counter(const char* role) {
    char path[64];
    snprintf(path, sizeof path, "/tmp/%s.steps", role);
    const int file = open(path, O_RDWR);
    void* counter = mmap(NULL, sizeof(uint64_t), PROT_WRITE, MAP_SHARED, file, 0);
    if (counter == MAP_FAILED) {
        err(EXIT_FAILURE, "%s", path);
    }
    return counter;
}

static int open_node(const struct role* role) {
    glob_t found;
    glob(role->node, GLOB_NOCHECK, NULL, &found);
    // Another driver may have a card too, so ours is found through sysfs.
    const char* card = strstr(found.gl_pathv[0], "/drm/");
    char path[64];
    snprintf(path, sizeof(path), "/dev/dri/%s", card ? card + strlen("/drm/") : "");
    const int descriptor = open(card ? path : found.gl_pathv[0], role->access | O_NOCTTY);
    globfree(&found);
    return descriptor;
}

static void bear_failure(const struct role* role) {
    const bool gone = errno == ENODEV || errno == ENOENT || errno == ENXIO;
    // DRM's ioctls return EINTR when the task is stopped or frozen.
    if (!gone && errno != EINTR) {
        err(EXIT_FAILURE, "%s", role->name);
    }
}

int main(int argc, char** argv) {
    if (argc != 5) {
        errx(2, "usage: busy_client ROLE SEED PAUSE_US STEPS");
    }
    const struct role* role = find_role(argv[1]);
    const int pause_us = atoi(argv[3]);
    const int steps = atoi(argv[4]);
    uint64_t* const done = map_counter(role->name);

    // A message is one line of the kernel's log.
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    signal(SIGBUS, on_bus_error);
    srandom(atoi(argv[2]));
    for (;;) {
        bool failed = (node = open_node(role)) < 0;
        for (int step = 0; step < steps && !failed; ++step) {
            const bool succeeded = role->step() >= 0;
            // DRM refuses a flip while the last is pending.
            failed = !succeeded && errno != EBUSY;
            *done += succeeded;
            if (pause_us && !failed) {
                usleep(below(2 * pause_us));
            }
        }
        if (failed) {
            bear_failure(role);
        }
        if (frame) {
            munmap(frame, FRAME_BYTES);
            frame = NULL;
        }
        close(node);
        usleep(failed ? RETRY_US : pause_us);
    }
}
