#include "golden/own_goldens.h"

#include "conformance/files/images/image_file.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

typedef struct survey {
    const tx_own_goldens *goldens;
    bool mends;
    tx_manifest stored;
    tx_manifest fresh; /* the stored rows, brought up to date, and then the new ones */
    size_t differences;
} survey;

/* A row has no room for a space, or for the longest names. */
static tx_path row_name(const char *const name)
{
    const tx_path safe = tx_path_component(name);
    if (strlen(safe.text) < sizeof((tx_manifest_row *)0)->name)
        return safe;
    return tx_path_format("%.100s-%.16s", safe.text, tx_digest_bytes(name, strlen(name)).hex);
}

/* Goldens are copied about without a ledger, so an image is ours if the manifest lists its case. */
static tx_status mend_image(const survey *const self, const char *const path, const bool listed,
                            const tx_case *const test, const tx_image *const exact, tx_error *const error)
{
    const tx_guard *const guard = self->goldens->guard;
    return tx_image_write(listed && !tx_guard_is_input(guard, path) ? NULL : guard, path, exact,
                          tx_case_format(test), error);
}

static tx_status compare_case(survey *const self, const tx_case *const test, const tx_image *const exact,
                              tx_error *const error)
{
    const tx_golden_request *const request = self->goldens->request;
    tx_manifest_row row;
    TX_TRY(tx_manifest_row_of(test, exact, &row, error));
    snprintf(row.name, sizeof row.name, "%.127s", row_name(test->name).text);
    const tx_manifest_row *const listed = tx_manifest_find(&self->stored, row.name);
    self->fresh.rows[listed ? (size_t)(listed - self->stored.rows) : self->fresh.count++] = row;

    const tx_path path = tx_path_format("%s/images/%s%s", request->folder, row.name, tx_golden_suffix(test));
    const char *const dispute = tx_manifest_dispute(&self->stored, &row);
    const char *const flaw = tx_golden_image_flaw(path.text, test, exact);
    if (dispute || flaw) {
        self->differences++;
        request->report(request->context, test->name, dispute ? dispute : flaw);
    }
    return flaw && self->mends ? mend_image(self, path.text, listed, test, exact, error) : TX_OK;
}

static tx_status compare_all(survey *const self, tx_error *const error)
{
    const tx_own_goldens *const goldens = self->goldens;
    const tx_path manifest = tx_path_format("%s/" TX_MANIFEST_FILE, goldens->request->folder);
    if (tx_file_exists(manifest.text) && self->mends && !tx_manifest_has_heading(manifest.text))
        return TX_FAIL(error, TX_INVALID, "%s is not a manifest of goldens; move it, or name another folder",
                       manifest.text);
    const tx_status read = tx_manifest_read(goldens->request->folder, &self->stored, error);
    if (read != TX_OK && !self->mends && tx_file_exists(manifest.text))
        return read;
    self->fresh = (tx_manifest){.rows = calloc(self->stored.count + goldens->count, sizeof *self->fresh.rows),
                                .count = self->stored.count};
    if (!self->fresh.rows)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < self->stored.count; i++)
        self->fresh.rows[i] = self->stored.rows[i];

    for (size_t i = 0; i < goldens->count; i++) {
        tx_case test;
        tx_image exact = {0};
        TX_TRY(goldens->build(goldens->context, i, &test, error));
        tx_status status = tx_case_exact(&test, goldens->request->threads, &exact, error);
        if (status == TX_OK)
            status = compare_case(self, &test, &exact, error);
        tx_image_destroy(&exact);
        tx_case_destroy(&test);
        TX_TRY(status);
    }
    if (!self->mends || !self->differences)
        return TX_OK;
    tx_manifest_sort(&self->fresh);
    return tx_file_print(manifest.text, tx_manifest_print, &self->fresh, error);
}

tx_status tx_own_goldens_compare(const tx_own_goldens *const goldens, const bool mends,
                                 size_t *const differences, tx_error *const error)
{
    survey self = {.goldens = goldens, .mends = mends};
    const tx_status status = compare_all(&self, error);
    *differences = self.differences;
    tx_manifest_destroy(&self.stored);
    tx_manifest_destroy(&self.fresh);
    return status;
}
