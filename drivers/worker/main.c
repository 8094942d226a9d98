/* texact-worker: serves this machine's devices on its standard streams. Each driver still gets a process of
 * its own, so that its crash is a result and is never mistaken for the loss of the link. */
#include "drivers/host/driver.h"
#include "drivers/host/protocol.h"
#include "util/common.h"
#include "util/os/system.h"
#include "util/os/threads.h"

#include <stdlib.h>
#include <string.h>

#define SECONDS_BETWEEN_BEATS 1.0

typedef struct request {
    struct request *next;
    tx_heading heading;
    tx_order order;
    tx_bytes data;
} request;

typedef struct server {
    tx_wire wire;
    tx_mutex sending;
    tx_driver_log *log;
    tx_device_list list;
    tx_driver *drivers;

    tx_mutex lock; /* for the rest */
    tx_condition arrived;
    request *first, **end;
} server;

/* The drivers' processes die with this one, however busy they are. */
static _Noreturn void end(const tx_status why)
{
    const bool link_closed = why == TX_DEVICE_ERROR;
    if (!link_closed)
        fprintf(stderr, "texact-worker: %s\n",
                why == TX_NO_MEMORY ? "out of memory" : "the input is not texact's; see --help");
    tx_exit_at_once(link_closed ? 0 : 2);
}

static void insist(const tx_status status)
{
    if (status != TX_OK)
        end(status);
}

static void receive_request(const tx_wire *const wire, request *const out)
{
    insist(tx_wire_receive_heading(wire, &out->heading));
    if (tx_heading_is(&out->heading, "FIND")) {
        insist(tx_wire_receive_body(wire, &out->heading, TX_MOST_MESSAGE_BYTES, &out->data));
        return;
    }
    const bool is_case = tx_heading_is(&out->heading, "CASE");
    insist(is_case || tx_heading_is(&out->heading, "SHUT") ? TX_OK : TX_INVALID);
    insist(tx_receive_value(wire, &out->heading, tx_walk_order, &out->order));
    const tx_status status = is_case ? tx_wire_expect(wire, "DATA", UINT64_MAX, &out->data) : TX_OK;
    /* A case that there is no room for gets a reply that says so. */
    insist(status == TX_NO_MEMORY ? TX_OK : status);
}

/* It reads ahead, so that the two ends never both wait to send, and a closed link is noticed at once. */
static void *receive_requests(void *const context)
{
    server *const self = context;
    for (;;) {
        request *const next = calloc(1, sizeof *next);
        if (!next)
            end(TX_NO_MEMORY);
        receive_request(&self->wire, next);
        tx_mutex_lock(&self->lock);
        *self->end = next;
        self->end = &next->next;
        tx_condition_broadcast(&self->arrived);
        tx_mutex_unlock(&self->lock);
    }
    return NULL;
}

/* So the other end can tell a slow driver from a dead link. */
static void *beat(void *const context)
{
    server *const self = context;
    tx_condition never = TX_CONDITION_INIT;
    tx_mutex_lock(&self->sending);
    for (;;) {
        tx_condition_wait_for(&never, &self->sending, SECONDS_BETWEEN_BEATS);
        insist(tx_wire_send(&self->wire, &(const tx_message){.tag = "BEAT"}, 1));
    }
    return NULL;
}

static request *next_request(server *const self)
{
    tx_mutex_lock(&self->lock);
    while (!self->first)
        tx_condition_wait(&self->arrived, &self->lock);
    request *const next = self->first;
    self->first = next->next;
    if (!self->first)
        self->end = &self->first;
    tx_mutex_unlock(&self->lock);
    return next;
}

static void find_devices(server *const self, const tx_bytes *const data)
{
    tx_device_search search = {0};
    insist(!self->drivers && tx_codec_decode(tx_walk_search, data, &search) ? TX_OK : TX_INVALID);
    insist(tx_discover(&search, self->log, &self->list, NULL));
    self->drivers = calloc(self->list.count + 1, sizeof *self->drivers);
    insist(self->drivers ? TX_OK : TX_NO_MEMORY);
}

static void obey(const server *const self, request *const given, tx_attempt *const out)
{
    const tx_order *const order = &given->order;
    insist(order->device < self->list.count ? TX_OK : TX_INVALID);
    tx_driver *const driver = &self->drivers[order->device];
    if (tx_heading_is(&given->heading, "SHUT")) {
        tx_driver_close(driver, order->timeout, out);
        return;
    }
    tx_case test;
    out->status = tx_take_case(order, &given->data, &test, &out->cause);
    if (out->status == TX_OK)
        tx_driver_submit(driver, &self->list.devices[order->device], &test, order->timeout);
    tx_case_destroy(&test);
    if (out->status == TX_OK)
        tx_driver_collect(driver, out);
    else
        out->status =
            TX_FAIL(&out->cause, TX_UNSUPPORTED, "the memory for this case (%s)", out->cause.message);
}

static void answer(server *const self, request *const given)
{
    const bool finds = tx_heading_is(&given->heading, "FIND");
    tx_attempt attempt = {0};
    if (finds)
        find_devices(self, &given->data);
    else
        obey(self, given, &attempt);
    const tx_bytes printed = tx_driver_log_take(self->log);
    tx_mutex_lock(&self->sending);
    if (printed.size)
        insist(tx_wire_send(&self->wire, &(const tx_message){"TEXT", printed.data, printed.size}, 1));
    insist(finds ? tx_send_value(&self->wire, "LIST", tx_walk_device_list, &self->list, NULL)
                 : tx_send_attempt(&self->wire, &attempt));
    tx_mutex_unlock(&self->sending);
    free(printed.data);
}

static _Noreturn void serve(void)
{
    static const char GREETING[] = "\n" TX_GREETING_START TX_OWN_VERSIONS "\n";
    static server self = {.wire.patience = TX_NO_DEADLINE,
                          .sending = TX_MUTEX_INIT,
                          .lock = TX_MUTEX_INIT,
                          .arrived = TX_CONDITION_INIT,
                          .end = &self.first};
    self.log = tx_driver_log_create(false);
    tx_channels_from_standard_streams(&self.wire.in, &self.wire.out);
    insist(tx_channel_send(self.wire.out, GREETING, strlen(GREETING), TX_NO_DEADLINE));
    tx_thread receiver, heart;
    if (!tx_thread_start(&receiver, receive_requests, &self) || !tx_thread_start(&heart, beat, &self))
        end(TX_NO_MEMORY);
    for (;;) {
        request *const next = next_request(&self);
        answer(&self, next);
        free(next->data.data);
        free(next);
    }
}

static int run_driver(const int argc, char **const argv)
{
    return tx_worker_serve(argc - 2, argv + 2);
}

int main(const int argc, char **const argv)
{
    if (argc == 2 && strcmp(argv[1], "--version") == 0)
        return puts(TX_GREETING_START TX_OWN_VERSIONS) < 0;
    if (argc > 1 && strcmp(argv[1], TX_WORKER_FLAG) == 0)
        return run_driver(argc, argv);
    if (argc > 1) {
        const bool asked = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0;
        fputs("Usage: texact-worker [--version]\n\n"
              "Serves this machine's devices to texact, on standard input and output.\n\n"
              "Example, on another machine:\n  texact run --worker 'ssh HOST texact-worker'\n",
              asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    tx_system_prepare();
    /* Unlike libc's allocator, AddressSanitizer's stays locked in a copy that is made while another thread is
     * in it. */
#ifndef __SANITIZE_ADDRESS__
    tx_children_are_copies(run_driver);
#endif
    serve();
}
