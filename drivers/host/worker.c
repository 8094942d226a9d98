/* The parent's side of a worker. */
#include "drivers/host/worker.h"
#include "conformance/case/case_codec.h"
#include "drivers/host/channel.h"
#include "drivers/host/timeout.h"
#include "util/common.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE_SECONDS 2.0

/* A driver that prints more than this for one case loses the rest. */
#define NOTES_BYTES (1 << 20)

/* From this size on, a lack of memory is the case's doing and not the driver's. */
#define LARGE_CASE_BYTES ((size_t)64 << 20)

/* Moves what the driver has printed to the log. */
static void drain_output(tx_worker *const worker, const bool failed)
{
    const off_t end = lseek(worker->notes, 0, SEEK_CUR);
    char *const text = end > TX_NOTES_OUTPUT_START ? malloc((size_t)end) : NULL;
    const ssize_t size =
        text ? pread(worker->notes, text, (size_t)end - TX_NOTES_OUTPUT_START, TX_NOTES_OUTPUT_START) : 0;
    if (size > 0) {
        lseek(worker->notes, TX_NOTES_OUTPUT_START, SEEK_SET);
        tx_driver_log_add(worker->log, worker->label, worker->occasion, text, (size_t)size);
    }
    if (size > 0 && failed) {
        const size_t kept =
            (size_t)size < sizeof worker->last_output ? (size_t)size : sizeof worker->last_output - 1;
        for (size_t i = 0; i < kept; i++) {
            const char letter = text[(size_t)size - kept + i];
            worker->last_output[i] = (char)(iscntrl((unsigned char)letter) ? ' ' : letter);
        }
        worker->last_output[kept - (worker->last_output[kept - 1] == ' ')] = '\0';
    }
    free(text);
}

void tx_worker_quote_output(const tx_worker *const worker, tx_error *const error)
{
    if (error && error->message[0] && worker->last_output[0])
        tx_error_set(error, "%s; it printed: %s", error->message, worker->last_output);
}

/* Gives the process `grace` seconds to end, then kills it. Returns its wait status. */
static int reap(tx_worker *const worker, const double grace, const bool failed)
{
    int status = 0;
    close(worker->socket);
    const double deadline = tx_now() + grace;
    pid_t ended;
    while ((ended = waitpid(worker->process, &status, WNOHANG)) == 0 && tx_now() < deadline)
        usleep(1000);
    if (ended == 0) {
        kill(worker->process, SIGKILL);
        /* A process stuck in a kernel driver may never end, and must not hold up the run. */
        for (int i = 0; i < 1000 && waitpid(worker->process, &status, WNOHANG) == 0; i++)
            usleep(2000);
    }
    worker->process = 0;
    drain_output(worker, failed || (ended > 0 && WIFSIGNALED(status)));
    close(worker->notes);
    return ended == 0 ? 0 : status;
}

static tx_status describe_ending(const int ending, tx_error *const error)
{
    if (WIFSIGNALED(ending))
        return TX_FAIL(error, TX_DEVICE_ERROR, "the driver died of signal %d (%s)", WTERMSIG(ending),
                       strsignal(WTERMSIG(ending)));
    return TX_FAIL(error, TX_DEVICE_ERROR, "the driver exited with status %d", WEXITSTATUS(ending));
}

static tx_status check(tx_worker *const worker, const tx_status status, tx_error *const error)
{
    if (status == TX_OK)
        return TX_OK;
    const int ending = reap(worker, status == TX_TIMEOUT ? 0 : GRACE_SECONDS, true);
    return status == TX_TIMEOUT ? TX_FAIL(error, status, "the driver gave no answer in %g s", worker->timeout)
                                : describe_ending(ending, error);
}

static tx_status receive(const tx_worker *const worker, void *const data, const size_t size,
                         const double deadline)
{
    TX_TRY(tx_await_answer(worker->process, worker->socket, deadline));
    return tx_channel_receive(worker->socket, data, size, tx_now() + worker->timeout);
}

tx_status tx_worker_stop(tx_worker *const worker, tx_error *const error)
{
    if (!worker->process)
        return TX_OK;
    char closed;
    drain_output(worker, false);
    snprintf(worker->occasion, sizeof worker->occasion, "closing");
    shutdown(worker->socket, SHUT_WR);
    TX_TRY(check(worker, receive(worker, &closed, 1, tx_now() + (error ? worker->timeout : GRACE_SECONDS)),
                 error));
    /* A leak checker's exit status is no crash, but a signal in a library's destructor is. */
    const int ending = reap(worker, GRACE_SECONDS, false);
    return WIFSIGNALED(ending) ? describe_ending(ending, error) : TX_OK;
}

/* Where no file can be made in memory, as under a small ulimit -f, the output is dropped. */
static int open_notes(void)
{
    int notes = memfd_create("texact-worker", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (notes >= 0 && ftruncate(notes, NOTES_BYTES) == 0) {
        fcntl(notes, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK);
        lseek(notes, TX_NOTES_OUTPUT_START, SEEK_SET);
        return notes;
    }
    close(notes);
    return open("/dev/null", O_WRONLY | O_CLOEXEC);
}

static tx_status spawn(tx_worker *const worker, const tx_location *const location, tx_error *const error)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return TX_FAIL(error, TX_IO, "cannot make a socket: %s", strerror(errno));
    char index[16], parent[16], program[PATH_MAX] = "";
    snprintf(index, sizeof index, "%d", location->index);
    snprintf(parent, sizeof parent, "%d", (int)getpid());
    /* Running the real path keeps the process's name; /proc still serves if the file has been replaced. */
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0 || access(program, X_OK) != 0)
        snprintf(program, sizeof program, "/proc/self/exe");
    const char *const arguments[] = {program,
                                     TX_WORKER_FLAG,
                                     parent,
                                     location->module,
                                     index,
                                     location->validate ? "1" : "0",
                                     location->environment[0],
                                     location->environment[1],
                                     NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    /* The notes pass through standard error, because their own descriptor may be the one that the socket
     * gets. */
    worker->notes = open_notes();
    posix_spawn_file_actions_adddup2(&actions, worker->notes, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, sockets[1], TX_WORKER_SOCKET);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, TX_WORKER_NOTES);
    const int code =
        posix_spawn(&worker->process, program, &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    worker->socket = sockets[0];
    if (code == 0)
        return TX_OK;
    close(sockets[0]);
    close(worker->notes);
    worker->process = 0;
    return TX_FAIL(error, TX_IO, "cannot start a worker: %s", strerror(code));
}

/* An adapter's strings may lack their ends, and its name becomes a part of paths. */
static void tidy(tx_device_info *const info)
{
#define END(field) info->field[sizeof info->field - 1] = '\0'
    END(name);
    END(renderer);
    END(driver);
    END(api_version);
    END(vendor);
    END(pci_address);
    END(driver_version);
    END(conformance_version);
    for (char *letter = info->name; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '_')
            *letter = '-';
}

tx_status tx_worker_start(tx_worker *const worker, const tx_location *const location, const double timeout,
                          int32_t *const count, tx_device_info *const info, tx_error *const error)
{
    const char *const slash = strrchr(location->module, '/'), *const file =
                                                                  slash ? slash + 1 : location->module;
    *worker = (tx_worker){.timeout = timeout, .log = location->log, .occasion = "opening"};
    *count = -1;
    snprintf(worker->label, sizeof worker->label, "%.100s, device %d", file, location->index);
    TX_TRY(spawn(worker, location, error));
    tx_hello hello;
    const tx_status received = receive(worker, &hello, sizeof hello, tx_now() + timeout);
    if (received != TX_OK && pread(worker->notes, &hello, sizeof hello, 0) != (ssize_t)sizeof hello)
        hello = (tx_hello){0};
    *count = received == TX_OK || hello.count > 0 ? hello.count : -1;
    *info = hello.info;
    tidy(info);
    if (info->name[0])
        snprintf(worker->label, sizeof worker->label, "%.80s, %s", file, info->name);
    TX_TRY(check(worker, received, error));
    drain_output(worker, false);
    if (hello.status == TX_OK)
        return TX_OK;
    tx_worker_stop(worker, NULL);
    return TX_FAIL(error, hello.status, "%.1000s", hello.error.message);
}

tx_status tx_worker_submit(tx_worker *const worker, const tx_case *const test, tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_case_check_portable(test, error));
    TX_TRY(tx_case_encode(test, &bytes, error));
    tx_case_image_size(test, worker->image_size);
    worker->deadline = tx_now() + worker->timeout;
    worker->last_output[0] = '\0';
    worker->case_bytes = bytes.size + (size_t)worker->image_size[0] * (size_t)worker->image_size[1] *
                                          sizeof(float[4]) * (size_t)tx_imax(1, test->scene.target.samples);
    snprintf(worker->occasion, sizeof worker->occasion, "%s",
             test->name[0] ? test->name : "a case of texact's own");
    const uint64_t size = bytes.size;
    tx_status status = tx_channel_send(worker->socket, &size, sizeof size, worker->deadline);
    if (status == TX_OK)
        status = tx_channel_send(worker->socket, test->name, sizeof test->name, worker->deadline);
    if (status == TX_OK)
        status = tx_channel_send(worker->socket, bytes.data, bytes.size, worker->deadline);
    free(bytes.data);
    return check(worker, status, error);
}

tx_status tx_worker_collect(tx_worker *const worker, tx_outcome *const outcome, double *const seconds,
                            tx_error *const error)
{
    tx_reply reply;
    *outcome = (tx_outcome){0};
    const tx_status received = receive(worker, &reply, sizeof reply, worker->deadline);
    *seconds = received == TX_OK ? reply.seconds : tx_now() - (worker->deadline - worker->timeout);
    TX_TRY(check(worker, received, error));
    drain_output(worker, reply.status != TX_OK && reply.status != TX_UNSUPPORTED);
    if (reply.status == TX_UNSUPPORTED)
        return TX_FAIL(error, TX_UNSUPPORTED, "%.1000s", reply.error.message);
    if (reply.status != TX_OK) {
        tx_worker_stop(worker, NULL);
        if (reply.status == TX_NO_MEMORY && worker->case_bytes >= LARGE_CASE_BYTES)
            return TX_FAIL(error, TX_UNSUPPORTED, "the memory for a case of %zu MiB (%.900s)",
                           worker->case_bytes >> 20, reply.error.message);
        return TX_FAIL(error, TX_DEVICE_ERROR, "%.1000s", reply.error.message);
    }
    *outcome = reply.outcome;
    tx_status status = tx_image_create(&outcome->image, worker->image_size[0], worker->image_size[1], error);
    /* The driver has finished, so time that we spent elsewhere must not count against it. */
    if (status == TX_OK)
        status = check(worker,
                       tx_channel_receive(worker->socket, outcome->image.pixels,
                                          tx_image_pixel_count(&outcome->image) * sizeof(float[4]),
                                          tx_now() + worker->timeout),
                       error);
    if (status != TX_OK) {
        tx_worker_stop(worker, NULL);
        tx_image_destroy(&outcome->image);
    }
    return status;
}
