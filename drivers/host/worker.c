/* The parent's side of a worker. */
#include "worker.h"
#include "case_codec.h"
#include "channel.h"
#include "common.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE_SECONDS 2.0

/* Gives the process `grace` seconds to end, then kills it. Returns its wait status. */
static int reap(tx_worker *const worker, const double grace)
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
    return status;
}

void tx_worker_stop(tx_worker *const worker)
{
    if (worker->process)
        reap(worker, GRACE_SECONDS);
}

static tx_status check(tx_worker *const worker, const tx_status status, tx_error *const error)
{
    if (status == TX_OK)
        return TX_OK;
    const int ending = reap(worker, status == TX_TIMEOUT ? 0 : GRACE_SECONDS);
    if (status == TX_TIMEOUT)
        return TX_FAIL(error, status, "the driver gave no answer in %g s", worker->timeout);
    if (WIFSIGNALED(ending))
        return TX_FAIL(error, status, "the driver died of signal %d (%s)", WTERMSIG(ending),
                       sigdescr_np(WTERMSIG(ending)));
    return TX_FAIL(error, status, "the driver exited with status %d", WEXITSTATUS(ending));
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
    posix_spawn_file_actions_adddup2(&actions, sockets[1], TX_WORKER_SOCKET);
    /* Drivers print, and our own output may be JSON. */
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    const int code =
        posix_spawn(&worker->process, program, &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    worker->socket = sockets[0];
    if (code == 0)
        return TX_OK;
    close(sockets[0]);
    worker->process = 0;
    return TX_FAIL(error, TX_IO, "cannot start a worker: %s", strerror(code));
}

tx_status tx_worker_start(tx_worker *const worker, const tx_location *const location, const double timeout,
                          int32_t *const count, tx_device_info *const info, tx_error *const error)
{
    *worker = (tx_worker){.timeout = timeout};
    TX_TRY(spawn(worker, location, error));
    tx_hello hello;
    TX_TRY(
        check(worker, tx_channel_receive(worker->socket, &hello, sizeof hello, tx_now() + timeout), error));
    *count = hello.count;
    *info = hello.info;
    if (hello.status == TX_OK)
        return TX_OK;
    tx_worker_stop(worker);
    return TX_FAIL(error, hello.status, "%.1000s", hello.error.message);
}

tx_status tx_worker_submit(tx_worker *const worker, const tx_case *const test, tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_case_check_portable(test, error));
    TX_TRY(tx_case_encode(test, &bytes, error));
    tx_case_image_size(test, worker->image_size);
    worker->deadline = tx_now() + worker->timeout;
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
    const tx_status received = tx_channel_receive(worker->socket, &reply, sizeof reply, worker->deadline);
    *seconds = received == TX_OK ? reply.seconds : tx_now() - (worker->deadline - worker->timeout);
    TX_TRY(check(worker, received, error));
    if (reply.status == TX_UNSUPPORTED)
        return TX_FAIL(error, TX_UNSUPPORTED, "%.1000s", reply.error.message);
    if (reply.status != TX_OK) {
        tx_worker_stop(worker);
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
        tx_worker_stop(worker);
        tx_image_destroy(&outcome->image);
    }
    return status;
}
