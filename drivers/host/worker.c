/* The parent's side of a worker. */
#include "drivers/host/worker.h"
#include "conformance/case/case_codec.h"
#include "drivers/host/protocol.h"

#include "util/common.h"
#include "util/os/system.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GRACE_SECONDS 2.0

/* From this size on, a lack of memory is the case's doing and not the driver's. */
#define LARGE_CASE_BYTES ((size_t)64 << 20)

/* Moves what the driver has printed to the log. */
static void drain_output(tx_worker *const worker, const bool failed)
{
    const tx_bytes output = tx_child_take_output(&worker->child);
    tx_driver_log_add(worker->log, worker->label, worker->occasion, (const char *)output.data, output.size);
    if (output.size && failed) {
        const size_t kept =
            output.size < sizeof worker->last_output ? output.size : sizeof worker->last_output - 1;
        for (size_t i = 0; i < kept; i++) {
            const uint8_t letter = output.data[output.size - kept + i];
            worker->last_output[i] = (char)(iscntrl(letter) ? ' ' : letter);
        }
        worker->last_output[kept - (worker->last_output[kept - 1] == ' ')] = '\0';
    }
    free(output.data);
}

void tx_worker_quote_output(const tx_worker *const worker, tx_error *const error)
{
    if (error && error->message[0] && worker->last_output[0])
        tx_error_set(error, "%s; it printed: %s", error->message, worker->last_output);
}

static tx_child_ending reap(tx_worker *const worker, const double grace, const bool failed)
{
    const tx_child_ending ending = tx_child_stop(&worker->child, grace);
    drain_output(worker, failed || ending.crashed);
    tx_child_release(&worker->child);
    return ending;
}

static tx_status check(tx_worker *const worker, const tx_status status, tx_error *const error)
{
    if (status == TX_OK)
        return TX_OK;
    const tx_child_ending ending = reap(worker, status == TX_TIMEOUT ? 0 : GRACE_SECONDS, true);
    if (status == TX_NO_MEMORY)
        return TX_OUT_OF_MEMORY(error);
    if (status == TX_INVALID)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the driver damaged its process, whose reply makes no sense");
    return status == TX_TIMEOUT ? TX_FAIL(error, status, "the driver gave no answer in %g s", worker->timeout)
                                : TX_FAIL(error, TX_DEVICE_ERROR, "the driver %s", ending.text);
}

static tx_wire wire_to(const tx_worker *const worker)
{
    return (tx_wire){worker->child.from, worker->child.to, worker->timeout};
}

/* Once a reply has begun the driver has finished, so time that we spent elsewhere does not count against it.
 */
static tx_status await_reply(const tx_worker *const worker, const double deadline, tx_heading *const out)
{
    const tx_wire wire = wire_to(worker);
    TX_TRY(tx_child_await(&worker->child, deadline));
    return tx_wire_receive_heading(&wire, out);
}

tx_status tx_worker_stop(tx_worker *const worker, tx_error *const error)
{
    if (!worker->child.id)
        return TX_OK;
    tx_heading closed;
    drain_output(worker, false);
    snprintf(worker->occasion, sizeof worker->occasion, "closing");
    tx_child_end_input(&worker->child);
    TX_TRY(check(worker, await_reply(worker, tx_now() + (error ? worker->timeout : GRACE_SECONDS), &closed),
                 error));
    /* A leak checker's exit status is no crash, but a signal in a library's destructor is. */
    const tx_child_ending ending = reap(worker, GRACE_SECONDS, false);
    return ending.crashed ? TX_FAIL(error, TX_DEVICE_ERROR, "the driver %s", ending.text) : TX_OK;
}

static tx_status spawn(tx_worker *const worker, const tx_location *const location, tx_error *const error)
{
    char index[16];
    snprintf(index, sizeof index, "%d", location->index);
    const char *const arguments[] = {
        location->module,         index, location->validate ? "1" : "0", location->environment[0],
        location->environment[1], NULL};
    return tx_child_start(&worker->child, TX_WORKER_FLAG, arguments, error);
}

static tx_status receive_opening(const tx_worker *const worker, tx_opening *const out)
{
    const tx_wire wire = wire_to(worker);
    tx_heading heading;
    TX_TRY(await_reply(worker, tx_now() + worker->timeout, &heading));
    return tx_receive_value(&wire, &heading, tx_walk_opening, out);
}

tx_status tx_worker_start(tx_worker *const worker, const tx_location *const location, const double timeout,
                          int32_t *const count, tx_device_info *const info, tx_error *const error)
{
    const char *const file = tx_path_name(location->module);
    *worker = (tx_worker){.timeout = timeout, .log = location->log, .occasion = "opening"};
    *count = -1;
    snprintf(worker->label, sizeof worker->label, "%.100s, device %d", file, location->index);
    TX_TRY(spawn(worker, location, error));
    tx_opening opening = {0};
    const tx_status received = receive_opening(worker, &opening);
    if (received != TX_OK && !tx_child_read_notes(&worker->child, &opening, sizeof opening))
        opening = (tx_opening){0};
    *count = received == TX_OK || opening.count > 0 ? opening.count : -1;
    *info = opening.info;
    tx_device_info_tidy(info);
    if (info->name[0])
        snprintf(worker->label, sizeof worker->label, "%.80s, %s", file, info->name);
    TX_TRY(check(worker, received, error));
    drain_output(worker, false);
    if (opening.status == TX_OK)
        return TX_OK;
    tx_worker_stop(worker, NULL);
    return TX_FAIL(error, opening.status, "%.1000s", opening.error.message);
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
    const tx_wire wire = wire_to(worker);
    tx_order order = {.timeout = worker->timeout};
    memcpy(order.name, test->name, sizeof order.name);
    const tx_status status = tx_send_value(&wire, "CASE", tx_walk_order, &order,
                                           &(const tx_message){"DATA", bytes.data, bytes.size});
    free(bytes.data);
    return check(worker, status, error);
}

void tx_worker_collect(tx_worker *const worker, tx_attempt *const out)
{
    const tx_wire wire = wire_to(worker);
    tx_heading heading;
    tx_status received = await_reply(worker, worker->deadline, &heading);
    if (received == TX_OK)
        received = tx_receive_attempt(&wire, &heading, worker->image_size, out);
    if (received != TX_OK) {
        *out = (tx_attempt){.seconds = tx_now() - (worker->deadline - worker->timeout)};
        out->status = check(worker, received, &out->cause);
        return;
    }
    const bool failed = out->status != TX_OK && out->status != TX_UNSUPPORTED;
    drain_output(worker, failed);
    if (!failed)
        return;
    tx_worker_stop(worker, NULL);
    if (out->status == TX_NO_MEMORY && worker->case_bytes >= LARGE_CASE_BYTES)
        out->status = TX_FAIL(&out->cause, TX_UNSUPPORTED, "the memory for a case of %zu MiB (%.900s)",
                              worker->case_bytes >> 20, out->cause.message);
    else
        out->status = TX_DEVICE_ERROR;
}
