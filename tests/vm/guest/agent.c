// SPDX-License-Identifier: MIT
// The guest's init. It runs shell commands and makes system calls for the host (machine/agent.py).
//
// It waits for each request in a blocking semihosting read, which stops the emulated CPU, so the
// guest's clock stands still while the host thinks and every run sees the same times.
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// A request's payload lands here and a reply's is taken from here, so that the host can pass
// pointers. QEMU cannot fault pages in, so they are locked, and shared to survive fork().
// It lies above the first gigabyte, where the heap starts at a random address.
#define SCRATCH ((char*)0x60000000)
#define SCRATCH_SIZE (4 << 20)

// Debian's compiler for 32-bit ARM makes Thumb code.
#ifdef __thumb__
#define SEMIHOST_CALL "svc #0xab"
#else
#define SEMIHOST_CALL "hlt #0xf000"
#endif

enum { SEMIHOST_OPEN = 0x01, SEMIHOST_WRITE = 0x05, SEMIHOST_READ = 0x06 };
enum { OPEN_READ = 1, OPEN_WRITE = 5 };
enum { SYSTEM_CALL, COPY, SHELL };
enum { ARGUMENTS = 7 };

struct request {
    uint32_t operation;
    uint32_t limit_seconds;
    uint32_t payload_size;
    uint32_t reply_size;
    uint64_t arguments[ARGUMENTS];
};

struct reply {
    int64_t result;
    uint64_t began_ns;
    uint64_t ended_ns;
    uint32_t timed_out;
    uint32_t payload_size;
    uint64_t stdout_size;
};

static volatile sig_atomic_t timed_out;

static void on_alarm(int signal) {
    (void)signal;
    timed_out = 1;
}

static long semihost(long operation, long a, const void* b, size_t c) {
    const long block[] = {a, (long)b, (long)c};
    register long result __asm__("r0") = operation;
    register const long* arguments __asm__("r1") = block;
    __asm__ volatile(SEMIHOST_CALL : "+r"(result) : "r"(arguments) : "memory");
    return result;
}

static long open_fifo(const char* name, long mode) {
    char resident[32];
    snprintf(resident, sizeof resident, "%s", name);
    return semihost(SEMIHOST_OPEN, (long)resident, (const void*)mode, strlen(name));
}

// Reads and writes return the number of bytes that are still to go.
static void move_all(long operation, long fifo, void* buffer, size_t size) {
    for (size_t left = size; left > 0;) {
        left = semihost(operation, fifo, (char*)buffer + size - left, left);
    }
}

static uint64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static uint32_t collect(int file, char* to) {
    const ssize_t size = pread(file, to, SCRATCH_SIZE / 2, 0);
    close(file);
    return size < 0 ? 0 : size;
}

// Output goes to files and not to pipes, so that a command can leave a job in the background.
static void run_shell(struct reply* reply) {
    const int out = memfd_create("stdout", MFD_CLOEXEC);
    const int err = memfd_create("stderr", MFD_CLOEXEC);
    const pid_t shell = vfork();
    if (shell == 0) {
        dup2(out, STDOUT_FILENO);
        dup2(err, STDERR_FILENO);
        execl("/bin/busybox", "sh", "-c", SCRATCH, NULL);
        _exit(127);
    }
    int status = 0;
    while (!timed_out && wait(&status) != shell) {
    }
    reply->result = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    reply->stdout_size = collect(out, SCRATCH);
    reply->payload_size = reply->stdout_size + collect(err, SCRATCH + reply->stdout_size);
}

static struct reply serve(const struct request* request) {
    struct reply reply = {.payload_size = request->reply_size};
    unsigned long a[ARGUMENTS];
    for (int i = 0; i < ARGUMENTS; ++i) {
        a[i] = request->arguments[i];
    }

    timed_out = 0;
    alarm(request->limit_seconds);
    reply.began_ns = now_ns();
    if (request->operation == SYSTEM_CALL) {
        // Unsigned, since a 32-bit address may have its top bit set.
        const unsigned long result = syscall(a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
        reply.result = result == -1UL ? -errno : (int64_t)result;
    } else if (request->operation == COPY) {
        memcpy((void*)a[0], (const void*)a[1], a[2]);
    } else {
        run_shell(&reply);
    }
    reply.ended_ns = now_ns();
    alarm(0);
    reply.timed_out = timed_out;
    return reply;
}

int main(void) {
    const int flags = MAP_SHARED | MAP_ANONYMOUS | MAP_FIXED | MAP_LOCKED;
    const long requests = open_fifo("agent-requests", OPEN_READ);
    const long replies = open_fifo("agent-replies", OPEN_WRITE);
    if (requests < 0 || replies < 0 ||
        mmap(SCRATCH, SCRATCH_SIZE, PROT_READ | PROT_WRITE, flags, -1, 0) != SCRATCH) {
        fputs("agent: no link to the host\n", stderr);
        return EXIT_FAILURE;
    }
    memset(SCRATCH, 0, SCRATCH_SIZE);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    setenv("PATH", "/usr/local/bin:/usr/bin:/usr/sbin:/bin:/sbin", 1);

    for (;;) {
        struct request request = {0};
        move_all(SEMIHOST_READ, requests, &request, sizeof request);
        move_all(SEMIHOST_READ, requests, SCRATCH, request.payload_size);
        struct reply reply = serve(&request);
        move_all(SEMIHOST_WRITE, replies, &reply, sizeof reply);
        move_all(SEMIHOST_WRITE, replies, SCRATCH, reply.payload_size);
    }
}
