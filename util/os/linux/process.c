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
#define MOST_INHERITED_DESCRIPTORS 1024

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

typedef struct launch {
    const char *const *words;
    bool is_command;
    int socket, notes; /* the child's own */
} launch;

static int (*main_of_copies)(int argc, char **argv);

void tx_children_are_copies(int (*const main)(int argc, char **argv))
{
    main_of_copies = main;
}

typedef struct redirection {
    int from, to;
} redirection;

#define REDIRECTIONS 4

/* The notes pass through standard error, because their own descriptor may be the one that the socket gets. */
static void plan_descriptors(const launch *const self, redirection out[REDIRECTIONS])
{
    out[0] = (redirection){self->notes, STDERR_FILENO};
    out[1] = (redirection){self->socket, self->is_command ? STDIN_FILENO : CHILD_CHANNEL};
    out[2] = (redirection){self->is_command ? STDIN_FILENO : STDERR_FILENO, STDOUT_FILENO};
    out[3] = (redirection){STDERR_FILENO, self->is_command ? STDERR_FILENO : CHILD_NOTES};
}

/* Both return an errno, or 0. */
static int spawn(const launch *const self, pid_t *const id)
{
    redirection plan[REDIRECTIONS];
    plan_descriptors(self, plan);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < REDIRECTIONS; i++)
        posix_spawn_file_actions_adddup2(&actions, plan[i].from, plan[i].to);
    const int code = posix_spawn(id, self->words[0], &actions, NULL, (char *const *)self->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static int copy(const launch *const self, pid_t *const id)
{
    *id = fork();
    if (*id != 0)
        return *id < 0 ? errno : 0;
    redirection plan[REDIRECTIONS];
    plan_descriptors(self, plan);
    for (int i = 0; i < REDIRECTIONS; i++)
        dup2(plan[i].from, plan[i].to);
    for (int other = CHILD_NOTES + 1; other < MOST_INHERITED_DESCRIPTORS; other++)
        close(other);
    signal(SIGPIPE, SIG_DFL);
    int count = 0;
    while (self->words[count])
        count++;
    exit(main_of_copies(count, (char **)self->words));
}

static tx_status start(tx_child *const child, const char *const *const words, const bool is_command,
                       tx_error *const error)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return TX_FAIL(error, TX_IO, "cannot make a socket: %s", strerror(errno));
    const launch self = {words, is_command, sockets[1], open_notes()};
    pid_t id;
    const int code = (main_of_copies && !is_command ? copy : spawn)(&self, &id);
    close(sockets[1]);
    if (code != 0) {
        close(sockets[0]);
        close(self.notes);
        return TX_FAIL(error, TX_IO, "cannot start a worker: %s", strerror(code));
    }
    *child = (tx_child){.id = id, .to = sockets[0], .from = sockets[0], .notes = self.notes};
    return TX_OK;
}

tx_status tx_child_start(tx_child *const child, const char *const flag, const char *const *const arguments,
                         tx_error *const error)
{
    /* Running the real path keeps the process's name; /proc still serves if the file has been replaced. */
    const tx_path own = tx_program_path();
    const char *const program = access(own.text, X_OK) == 0 ? own.text : "/proc/self/exe";
    char parent[16];
    snprintf(parent, sizeof parent, "%d", (int)getpid());
    const char *words[MOST_ARGUMENTS + 4] = {program, flag, parent};
    for (size_t i = 0; i < MOST_ARGUMENTS && arguments[i]; i++)
        words[3 + i] = arguments[i];
    return start(child, words, false, error);
}

tx_status tx_child_start_command(tx_child *const child, const char *const command, tx_error *const error)
{
    return start(child, (const char *const[]){"/bin/sh", "-c", command, NULL}, true, error);
}

void tx_channels_from_standard_streams(tx_handle *const in, tx_handle *const out)
{
    *in = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, CHILD_NOTES + 1);
    *out = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, CHILD_NOTES + 1);
    const int nothing = open("/dev/null", O_RDONLY);
    dup2(nothing, STDIN_FILENO);
    close(nothing);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    signal(SIGPIPE, SIG_IGN);
}

bool tx_child_attach(const char *const argument, tx_handle *const in, tx_handle *const out,
                     void **const notes)
{
    static _Alignas(max_align_t) uint8_t unshared[TX_NOTES_SIZE];
    /* The parent may have died before the request took effect. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != strtol(argument, NULL, 10))
        return false;
    signal(SIGINT, SIG_IGN);
    fcntl(CHILD_CHANNEL, F_SETFD, FD_CLOEXEC);
    *in = *out = CHILD_CHANNEL;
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
    close((int)child->to);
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
