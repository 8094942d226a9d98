#include "run/recordings/recorder.h"

#include "conformance/files/images/image_file.h"
#include "conformance/files/json/json_out.h"
#include "reports/results/record.h"
#include "util/common.h"
#include "util/os/threads.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Enough for any binary32 value. */
#define LINE_FORMAT (JSON_COMPACT | JSON_REAL_PRECISION(9))

struct tx_recorder {
    tx_guard guard;
    tx_path folder, entries_path;
    json_t *earlier; /* entries */
    tx_handle folder_lock;
    tx_mutex lock; /* for the rest */
    FILE *entries;
    json_t *inputs; /* the set of those recorded by this run */
    tx_status status;
    tx_error error;
};

static tx_status check_same_device(const char *const path, const json_t *const description,
                                   tx_error *const error)
{
    tx_bytes text;
    TX_TRY(tx_file_read(path, TX_MOST_RECORDED_TEXT, &text, error));
    tx_found_device device = {0};
    json_t *const environment = json_object();
    tx_status status = tx_description_parse(path, &text, &(const tx_warner){0}, &device, environment, error);
    /* It is described anew, so that the file's way of spelling a number is no difference. */
    json_t *const stored = tx_description_of(&device, environment);
    if (status == TX_OK && !json_equal(stored, description))
        status = TX_FAIL(
            error, TX_INVALID,
            "%s is of another device, another driver or other driver variables; record in another folder",
            path);
    json_decref(stored);
    json_decref(environment);
    return status;
}

static void print_entries(FILE *const stream, const void *const entries)
{
    const char *stem;
    json_t *entry;
    json_object_foreach((json_t *)entries, stem, entry)
    {
        json_dumpf(entry, stream, LINE_FORMAT);
        fputc('\n', stream);
    }
}

/* They are written again, without a line that a kill cut short, or how an earlier run closed the device. */
static tx_status take_over_entries(const tx_recorder *const self, tx_error *const error)
{
    const char *const path = self->entries_path.text;
    if (!tx_file_exists(path))
        return TX_OK;
    tx_bytes text;
    TX_TRY(tx_file_read(path, TX_MOST_RECORDED_TEXT, &text, error));
    TX_TRY(tx_entries_parse(path, &text, self->earlier, error));
    json_object_del(self->earlier, TX_CLOSING_CASE);
    return tx_file_print(path, print_entries, self->earlier, error);
}

static tx_status begin(tx_recorder *const self, json_t *const description, tx_error *const error)
{
    const tx_path path = tx_path_format("%s/" TX_RECORDING_FILE, self->folder.text);
    TX_TRY(tx_folder_make(self->folder.text, error));
    self->folder_lock = tx_folder_lock(self->folder.text);
    if (self->folder_lock == TX_NO_HANDLE && errno == EWOULDBLOCK)
        return TX_FAIL(error, TX_INVALID,
                       "%s is being written by a run; give each recording a folder of its own",
                       self->folder.text);
    if (tx_file_exists(path.text)) {
        TX_TRY(check_same_device(path.text, description, error));
        TX_TRY(take_over_entries(self, error));
    } else if (tx_file_exists(self->entries_path.text)) {
        return TX_FAIL(error, TX_INVALID, "%s exists, and is of no known device; record in another folder",
                       self->entries_path.text);
    } else {
        TX_TRY(tx_file_print(path.text, tx_json_print, description, error));
    }
    self->entries = tx_file_open(self->entries_path.text, "ab");
    return self->entries
               ? TX_OK
               : TX_FAIL(error, TX_IO, "%s: cannot write: %s", self->entries_path.text, strerror(errno));
}

tx_status tx_recorder_create(const tx_guard *const guard, const char *const folder,
                             const tx_found_device *const device, json_t *const environment,
                             tx_recorder **const out, tx_error *const error)
{
    tx_recorder *const self = *out = malloc(sizeof *self);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    *self = (tx_recorder){.guard = {guard->inputs, false, "move it, or record in another folder"},
                          .folder = tx_path_format("%s", folder),
                          .entries_path = tx_path_format("%s/" TX_ENTRIES_FILE, folder),
                          .earlier = json_object(),
                          .folder_lock = TX_NO_HANDLE,
                          .lock = TX_MUTEX_INIT,
                          .inputs = json_object()};
    json_t *const description = tx_description_of(device, environment);
    const tx_status status = description ? begin(self, description, error) : TX_OUT_OF_MEMORY(error);
    json_decref(description);
    return status;
}

void tx_recorder_destroy(tx_recorder **const recorder)
{
    tx_recorder *const self = *recorder;
    if (!self)
        return;
    if (self->entries)
        fclose(self->entries);
    tx_handle_close(self->folder_lock);
    json_decref(self->earlier);
    json_decref(self->inputs);
    free(self);
    *recorder = NULL;
}

static bool is_new(tx_recorder *const self, const tx_digest *const inputs)
{
    tx_mutex_lock(&self->lock);
    const bool known = json_object_get(self->inputs, inputs->hex);
    json_object_set_new(self->inputs, inputs->hex, json_true());
    tx_mutex_unlock(&self->lock);
    return !known;
}

static tx_status append(tx_recorder *const self, const json_t *const entry, tx_error *const error)
{
    tx_mutex_lock(&self->lock);
    const bool written = json_dumpf(entry, self->entries, LINE_FORMAT) == 0 &&
                         fputc('\n', self->entries) != EOF && fflush(self->entries) == 0;
    tx_mutex_unlock(&self->lock);
    return written ? TX_OK
                   : TX_FAIL(error, TX_IO, "%s: cannot write: %s", self->entries_path.text, strerror(errno));
}

static tx_status add(tx_recorder *const self, const tx_case *const test, const tx_case_role role,
                     const tx_attempt *const attempt, tx_error *const error)
{
    tx_digest inputs;
    if (test)
        TX_TRY(tx_digest_case(test, &inputs, error));
    /* A retry does not replace the first answer, which is the one that was judged. */
    if (test && !is_new(self, &inputs) && role == TX_CASE_OF_INQUIRY)
        return TX_OK;
    const char *const name = test ? test->name : TX_CLOSING_CASE;
    json_t *const entry = tx_entry_of(role == TX_CASE_OF_RUN ? name : NULL, test ? &inputs : NULL, attempt);
    if (!entry)
        return TX_OUT_OF_MEMORY(error);
    const tx_path image = tx_path_format("%s/%s.exr", self->folder.text, tx_entry_stem(entry).text);
    tx_status status = TX_OK;
    if (attempt->status == TX_OK)
        status = tx_image_write(&self->guard, image.text, &attempt->outcome.image, TX_FORMAT_RGBA32F, error);
    if (status == TX_OK)
        status = append(self, entry, error);
    json_decref(entry);
    return status;
}

void tx_recorder_add(tx_recorder *const recorder, const tx_case *const test, const tx_case_role role,
                     const tx_attempt *const attempt)
{
    tx_error cause;
    const tx_status status = add(recorder, test, role, attempt, &cause);
    tx_mutex_lock(&recorder->lock);
    if (status != TX_OK && recorder->status == TX_OK)
        recorder->status = TX_FAIL(&recorder->error, status == TX_NO_MEMORY ? TX_IO : status,
                                   "cannot record: %s", cause.message);
    tx_mutex_unlock(&recorder->lock);
}

tx_status tx_recorder_check(tx_recorder *const recorder, tx_error *const error)
{
    tx_mutex_lock(&recorder->lock);
    const tx_status status =
        recorder->status == TX_OK ? TX_OK : TX_FAIL(error, recorder->status, "%s", recorder->error.message);
    tx_mutex_unlock(&recorder->lock);
    return status;
}

bool tx_recorder_has(const tx_recorder *const recorder, const char *const name)
{
    return json_object_get(recorder->earlier, tx_path_component(name).text) != NULL;
}
