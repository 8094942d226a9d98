#include "run/devices/link.h"

#include "conformance/case/case_codec.h"
#include "util/common.h"
#include "util/os/system.h"
#include "util/os/threads.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define GRACE_SECONDS 2.0
#define MOST_BANNER_BYTES (1 << 20)
#define MOST_BYTES_AHEAD ((size_t)4 << 20) /* of one case and its image */

/* A case that has been sent, or with no data, an order to close. The worker answers them in turn. */
typedef struct request {
    struct request *next;
    tx_order order;
    tx_bytes data;
    int32_t image_size[2];
    bool answered;
    tx_attempt attempt;
} request;

struct tx_link {
    tx_mutex lock;
    tx_child child;
    tx_wire wire;
    tx_driver_log *log;
    request *requests;
    tx_error loss; /* empty while the link lasts */
};

/* The command's own complaint, such as ssh's, is the best clue. */
static void quote_command(const tx_link *const link, tx_error *const error)
{
    const tx_bytes output = tx_child_take_output(&link->child);
    const size_t kept = output.size < TX_QUOTED_OUTPUT_SIZE ? output.size : TX_QUOTED_OUTPUT_SIZE;
    tx_path text =
        tx_path_format("%.*s", (int)kept, kept ? (const char *)output.data + output.size - kept : "");
    for (char *end = strpbrk(text.text, "\r\n"); end; end = strpbrk(end, "\r\n"))
        *end = ' ';
    if (*tx_text_trim(text.text))
        tx_error_set(error, "%s; it printed: %s", error->message, tx_text_trim(text.text));
    free(output.data);
}

/* Unless the status is TX_OK, the link is lost. */
static tx_status check(tx_link *const link, const tx_status status, const char *const occasion)
{
    if (status == TX_OK)
        return TX_OK;
    const tx_child_ending ending = tx_child_stop(&link->child, status == TX_DEVICE_ERROR ? GRACE_SECONDS : 0);
    if (tx_interrupted())
        tx_error_set(&link->loss, "interrupted");
    else if (status == TX_DEVICE_ERROR)
        tx_error_set(&link->loss, "%s: its command %s", occasion, ending.text);
    else if (status == TX_TIMEOUT)
        tx_error_set(&link->loss, "%s: nothing came from it for %g s", occasion, link->wire.patience);
    else
        tx_error_set(&link->loss, "%s: %s", occasion,
                     status == TX_NO_MEMORY ? "out of memory" : "what came from it is not texact's protocol");
    quote_command(link, &link->loss);
    tx_child_release(&link->child);
    return TX_IO;
}

/* Passes over whatever a login prints first. */
static tx_status read_greeting(const tx_wire *const wire, char *const versions, const size_t size)
{
    char last[sizeof TX_GREETING_START] = "";
    for (size_t count = 0; strcmp(last, TX_GREETING_START) != 0; count++) {
        memmove(last, last + 1, sizeof last - 2);
        TX_TRY(count < MOST_BANNER_BYTES ? tx_wire_receive(wire, &last[sizeof last - 2], 1) : TX_INVALID);
    }
    for (size_t length = 0; length < size; length++) {
        TX_TRY(tx_wire_receive(wire, &versions[length], 1));
        if (versions[length] == '\n') {
            versions[length] = '\0';
            return TX_OK;
        }
    }
    return TX_INVALID;
}

/* The next heading of a reply. */
static tx_status await_reply(const tx_link *const link, tx_heading *const out)
{
    for (;;) {
        TX_TRY(tx_wire_receive_heading(&link->wire, out));
        if (!tx_heading_is(out, "BEAT") && !tx_heading_is(out, "TEXT"))
            return TX_OK;
        tx_bytes text;
        const tx_status status = tx_wire_receive_body(&link->wire, out, TX_MOST_MESSAGE_BYTES, &text);
        if (status == TX_OK)
            tx_driver_log_append(link->log, &text);
        free(text.data);
        TX_TRY(status);
    }
}

static tx_status find_devices(const tx_link *const link, const tx_device_search *const search,
                              tx_device_list *const out)
{
    tx_heading heading;
    TX_TRY(tx_send_value(&link->wire, "FIND", tx_walk_search, (tx_device_search *)search, NULL));
    TX_TRY(await_reply(link, &heading));
    return tx_heading_is(&heading, "LIST") ? tx_receive_value(&link->wire, &heading, tx_walk_device_list, out)
                                           : TX_INVALID;
}

tx_status tx_link_open(const char *const command, const tx_device_search *const search,
                       tx_driver_log *const log, tx_link **const link, tx_device_list *const out,
                       tx_error *const error)
{
    tx_link *const self = *link = malloc(sizeof *self);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    *self = (tx_link){.lock = TX_MUTEX_INIT, .log = log};
    TX_TRY(tx_child_start_command(&self->child, command, error));
    self->wire = (tx_wire){self->child.from, self->child.to, search->timeout};
    char versions[128];
    if (check(self, read_greeting(&self->wire, versions, sizeof versions), "no texact-worker answered") !=
        TX_OK)
        return tx_link_check(self, error);
    if (strchr(versions, '\r'))
        return TX_FAIL(
            error, TX_IO,
            "the worker is behind a terminal, which changes bytes; start it without one, as ssh -T does");
    if (strcmp(versions, TX_OWN_VERSIONS) != 0)
        return TX_FAIL(error, TX_IO,
                       "the worker speaks protocol %s, and this is protocol " TX_OWN_VERSIONS
                       "; install the same version on both machines",
                       versions);
    if (check(self, find_devices(self, search, out), "the link to the worker was lost") != TX_OK)
        out->count = 0;
    return tx_link_check(self, error);
}

static void destroy_request(request *const done)
{
    tx_image_destroy(&done->attempt.outcome.image);
    free(done->data.data);
    free(done);
}

void tx_link_destroy(tx_link **const link)
{
    tx_link *const self = *link;
    if (!self)
        return;
    if (self->child.id) {
        tx_child_stop(&self->child, GRACE_SECONDS);
        tx_child_release(&self->child);
    }
    while (self->requests) {
        request *const done = self->requests;
        self->requests = done->next;
        destroy_request(done);
    }
    free(self);
    *link = NULL;
}

static tx_status make_request(const uint32_t device, const double timeout, const tx_case *const test,
                              request **const out, tx_error *const error)
{
    if (test)
        TX_TRY(tx_case_check_portable(test, error));
    request *const made = *out = calloc(1, sizeof *made);
    if (!made)
        return TX_OUT_OF_MEMORY(error);
    made->order = (tx_order){.device = device, .timeout = timeout};
    if (!test)
        return TX_OK;
    memcpy(made->order.name, test->name, sizeof made->order.name);
    tx_case_image_size(test, made->image_size);
    const tx_status status = tx_case_encode(test, &made->data, error);
    if (status != TX_OK)
        destroy_request(made);
    return status;
}

static void send_request(tx_link *const link, request *const made)
{
    request **end = &link->requests;
    while (*end)
        end = &(*end)->next;
    *end = made;
    const tx_message data = {"DATA", made->data.data, made->data.size};
    if (link->child.id)
        check(link,
              tx_send_value(&link->wire, data.data ? "CASE" : "SHUT", tx_walk_order, &made->order,
                            data.data ? &data : NULL),
              "the link to the worker was lost");
}

void tx_link_send_ahead(tx_link *const link, const uint32_t device, const double timeout,
                        const tx_case *const test)
{
    request *made;
    if (make_request(device, timeout, test, &made, NULL) != TX_OK)
        return;
    if (made->data.size + (size_t)made->image_size[0] * (size_t)made->image_size[1] * sizeof(float[4]) >
        MOST_BYTES_AHEAD) {
        destroy_request(made);
        return;
    }
    tx_mutex_lock(&link->lock);
    send_request(link, made);
    tx_mutex_unlock(&link->lock);
}

static bool is_same_case(const request *const a, const request *const b)
{
    return a->data.data && b->data.data && a->order.device == b->order.device &&
           strcmp(a->order.name, b->order.name) == 0 && a->data.size == b->data.size &&
           memcmp(a->data.data, b->data.data, a->data.size) == 0;
}

static tx_status receive_answer(const tx_link *const link, request *const waiting)
{
    tx_heading heading;
    TX_TRY(await_reply(link, &heading));
    TX_TRY(tx_receive_attempt(&link->wire, &heading, waiting->data.data ? waiting->image_size : NULL,
                              &waiting->attempt));
    waiting->answered = true;
    return TX_OK;
}

void tx_link_run(tx_link *const link, const uint32_t device, const double timeout, const tx_case *const test,
                 tx_attempt *const out)
{
    request *made;
    *out = (tx_attempt){0};
    out->status = make_request(device, timeout, test, &made, &out->cause);
    if (out->status != TX_OK)
        return;
    tx_mutex_lock(&link->lock);
    request **place = &link->requests;
    while (*place && !is_same_case(*place, made))
        place = &(*place)->next;
    if (*place)
        destroy_request(made);
    else
        send_request(link, made);
    request *const wanted = *place;
    for (request *each = link->requests; link->child.id && !wanted->answered; each = each->next)
        if (!each->answered)
            check(link, receive_answer(link, each), "the link to the worker was lost");
    *out = wanted->answered ? wanted->attempt : (tx_attempt){.status = TX_IO, .cause = link->loss};
    wanted->attempt.outcome.image = (tx_image){0};
    *place = wanted->next;
    tx_mutex_unlock(&link->lock);
    destroy_request(wanted);
}

tx_status tx_link_check(tx_link *const link, tx_error *const error)
{
    tx_mutex_lock(&link->lock);
    const tx_status status = link->loss.message[0] ? TX_FAIL(error, TX_IO, "%s", link->loss.message) : TX_OK;
    tx_mutex_unlock(&link->lock);
    return status;
}
