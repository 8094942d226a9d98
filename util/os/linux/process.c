#include "util/os/process.h"

#include "util/os/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The descriptors that a child starts with. */
#define CHILD_CHANNEL 3
#define CHILD_NOTES 4

#define NOTES_AND_OUTPUT_BYTES (1 << 20)
#define MOST_ARGUMENTS 8

/* Where no file can be made in memory, as under a small ulimit -f, the output is dropped. */
static int open_notes(void)
{
    const int notes = memfd_create("texact-worker", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (notes >= 0 && ftruncate(notes, NOTES_AND_OUTPUT_BYTES) == 0) {
        fcntl(notes, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK);
        lseek(notes, TX_NOTES_SIZE, SEEK_SET);
        return notes;
    }
    close(notes);
    return open("/dev/null", O_WRONLY | O_CLOEXEC);
}

tx_status tx_child_start(tx_child *const child, const char *const flag, const char *const *const arguments,
                         tx_error *const error)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return TX_FAIL(error, TX_IO, "cannot make a socket: %s", strerror(errno));
    /* Running the real path keeps the process's name; /proc still serves if the file has been replaced. */
    const tx_path own = tx_program_path();
    const char *const program = access(own.text, X_OK) == 0 ? own.text : "/proc/self/exe";
    char parent[16];
    snprintf(parent, sizeof parent, "%d", (int)getpid());
    const char *words[MOST_ARGUMENTS + 4] = {program, flag, parent};
    for (size_t i = 0; i < MOST_ARGUMENTS && arguments[i]; i++)
        words[3 + i] = arguments[i];

    const int notes = open_notes();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    /* The notes pass through standard error, because their own descriptor may be the one that the socket
     * gets. */
    posix_spawn_file_actions_adddup2(&actions, notes, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, sockets[1], CHILD_CHANNEL);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, CHILD_NOTES);
    pid_t id;
    const int code = posix_spawn(&id, program, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    if (code != 0) {
        close(sockets[0]);
        close(notes);
        return TX_FAIL(error, TX_IO, "cannot start a worker: %s", strerror(code));
    }
    *child = (tx_child){.id = id, .channel = sockets[0], .notes = notes};
    return TX_OK;
}

bool tx_child_attach(const char *const argument, tx_handle *const channel, void **const notes)
{
    static _Alignas(max_align_t) uint8_t unshared[TX_NOTES_SIZE];
    /* The parent may have died before the request took effect. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != strtol(argument, NULL, 10))
        return false;
    signal(SIGINT, SIG_IGN);
    fcntl(CHILD_CHANNEL, F_SETFD, FD_CLOEXEC);
    *channel = CHILD_CHANNEL;
    *notes = mmap(NULL, TX_NOTES_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, CHILD_NOTES, 0);
    if (*notes == MAP_FAILED)
        *notes = unshared;
    close(CHILD_NOTES);
    return true;
}

bool tx_child_read_notes(const tx_child *const child, void *const notes, const size_t size)
{
    return pread((int)child->notes, notes, size, 0) == (ssize_t)size;
}

tx_bytes tx_child_take_output(const tx_child *const child)
{
    const int notes = (int)child->notes;
    const off_t printed = lseek(notes, 0, SEEK_CUR) - TX_NOTES_SIZE;
    uint8_t *const text = printed > 0 ? malloc((size_t)printed) : NULL;
    const ssize_t size = text ? pread(notes, text, (size_t)printed, TX_NOTES_SIZE) : 0;
    if (size > 0)
        lseek(notes, TX_NOTES_SIZE, SEEK_SET);
    return (tx_bytes){text, size > 0 ? (size_t)size : 0};
}

static bool ends_within(const pid_t id, const double seconds, int *const status)
{
    const double deadline = tx_now() + seconds;
    while (waitpid(id, status, WNOHANG) == 0) {
        if (tx_now() >= deadline)
            return false;
        usleep(1000);
    }
    return true;
}

tx_child_ending tx_child_stop(tx_child *const child, const double grace)
{
    const pid_t id = (pid_t)child->id;
    int status = 0;
    close((int)child->channel);
    if (!ends_within(id, grace, &status)) {
        kill(id, SIGKILL);
        /* A process stuck in a kernel driver may never end, and must not hold up the run. */
        ends_within(id, 2, &(int){0});
    }
    tx_child_ending ending = {.crashed = WIFSIGNALED(status)};
    if (ending.crashed)
        snprintf(ending.text, sizeof ending.text, "died of signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    else
        snprintf(ending.text, sizeof ending.text, "exited with status %d", WEXITSTATUS(status));
    return ending;
}

void tx_child_release(tx_child *const child)
{
    close((int)child->notes);
    *child = (tx_child){0};
}
