#include "conformance/files/output.h"

#include "util/common.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define ANY_SIZE (SIZE_MAX / 4)

void tx_guard_note_input(const tx_guard *const guard, const char *const path)
{
    if (guard && tx_file_kind_of(path) == TX_FILE_REGULAR)
        json_object_set_new(guard->inputs, tx_file_identity_of(path).text, json_true());
}

bool tx_guard_is_input(const tx_guard *const guard, const char *const path)
{
    return json_object_get(guard->inputs, tx_file_identity_of(path).text) != NULL;
}

static tx_status digest_file(const char *const path, tx_digest *const out, size_t *const size,
                             tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_file_read(path, ANY_SIZE, &bytes, error));
    *out = tx_digest_bytes(bytes.data, bytes.size);
    *size = bytes.size;
    free(bytes.data);
    return TX_OK;
}

tx_provenance tx_provenance_of(const char *const path)
{
    const tx_file_kind kind = tx_file_kind_of(path);
    tx_digest contents;
    size_t size;
    if (kind == TX_FILE_ABSENT || kind == TX_FILE_STREAM)
        return TX_AS_WRITTEN;
    if (kind == TX_FILE_FOLDER || digest_file(path, &contents, &size, NULL) != TX_OK)
        return TX_UNLISTED;
    return size ? tx_ledger_look_up(tx_path_target(path).text, &contents) : TX_AS_WRITTEN;
}

static tx_status check(const tx_guard *const guard, const char *const path, const bool admits_unlisted,
                       tx_error *const error)
{
    if (tx_guard_is_input(guard, path))
        return TX_FAIL(error, TX_INVALID,
                       "%s is an input of this command, which never replaces one; write somewhere else",
                       path);
    const tx_provenance provenance = guard->overwrites ? TX_AS_WRITTEN : tx_provenance_of(path);
    if (provenance == TX_EDITED)
        return TX_FAIL(error, TX_INVALID, "%s has changed since texact wrote it; %s", path, guard->remedy);
    if (provenance == TX_UNLISTED && !admits_unlisted)
        return TX_FAIL(error, TX_INVALID, "%s exists, and nothing shows that texact wrote it; %s", path,
                       guard->remedy);
    return TX_OK;
}

tx_status tx_output_check(const tx_guard *const guard, const char *const path, tx_error *const error)
{
    return check(guard, path, false, error);
}

tx_status tx_output_check_early(const tx_guard *const guard, const char *const path, tx_error *const error)
{
    return check(guard, path, true, error);
}

tx_status tx_output_write(const tx_guard *const guard, const char *const path, const tx_bytes *const bytes,
                          tx_error *const error)
{
    const tx_file_kind kind = tx_file_kind_of(path);
    if (!guard || kind == TX_FILE_STREAM)
        return tx_file_write(path, bytes->data, bytes->size, error);
    const tx_path target = tx_path_target(path);
    const tx_digest contents = tx_digest_bytes(bytes->data, bytes->size);
    tx_digest present;
    const bool unchanged = kind == TX_FILE_REGULAR &&
                           digest_file(path, &present, &(size_t){0}, NULL) == TX_OK &&
                           strcmp(present.hex, contents.hex) == 0;
    if (!unchanged || tx_guard_is_input(guard, path))
        TX_TRY(tx_output_check(guard, path, error));
    TX_TRY(tx_folder_make(tx_path_beside(target.text, ".").text, error));
    const bool replaces_other = kind != TX_FILE_ABSENT && !unchanged;
    TX_TRY((replaces_other ? tx_ledger_announce : tx_ledger_set)(target.text, &contents, error));
    const tx_status status = tx_file_write(path, bytes->data, bytes->size, error);
    if (status != TX_OK && kind == TX_FILE_ABSENT)
        tx_ledger_set(target.text, NULL, NULL);
    TX_TRY(status);
    return replaces_other ? tx_ledger_set(target.text, &contents, error) : TX_OK;
}

tx_status tx_output_print(const tx_guard *const guard, const char *const path, tx_printer *const print,
                          const void *const subject, tx_error *const error)
{
    tx_bytes text;
    TX_TRY(tx_print_to_memory(print, subject, &text, error));
    const tx_status status = tx_output_write(guard, path, &text, error);
    free(text.data);
    return status;
}

tx_status tx_output_copy(const tx_guard *const guard, const char *const from, const char *const to,
                         tx_error *const error)
{
    tx_bytes bytes;
    if (tx_file_kind_of(from) != TX_FILE_REGULAR)
        return TX_OK;
    TX_TRY(tx_file_read(from, ANY_SIZE, &bytes, error));
    const tx_status status = tx_output_write(guard, to, &bytes, error);
    free(bytes.data);
    return status;
}

/* With `to` NULL, the file is only removed. */
static tx_status take_away(const tx_guard *const guard, const char *const path, const char *const to,
                           tx_error *const error)
{
    const tx_file_kind kind = tx_file_kind_of(path);
    if (kind == TX_FILE_ABSENT)
        return tx_output_disown(path, error);
    if (kind != TX_FILE_REGULAR || tx_output_check(guard, path, NULL) != TX_OK)
        return TX_OK;
    if (to)
        TX_TRY(tx_output_copy(guard, path, to, error));
    if (!tx_file_remove(tx_path_target(path).text))
        return TX_FAIL(error, TX_IO, "%s: cannot remove: %s", path, strerror(errno));
    return tx_output_disown(path, error);
}

tx_status tx_output_remove(const tx_guard *const guard, const char *const path, tx_error *const error)
{
    return take_away(guard, path, NULL, error);
}

tx_status tx_output_move(const tx_guard *const guard, const char *const from, const char *const to,
                         tx_error *const error)
{
    return take_away(guard, from, to, error);
}

tx_status tx_output_adopt(const char *const path, tx_error *const error)
{
    tx_digest contents;
    if (tx_file_kind_of(path) != TX_FILE_REGULAR)
        return TX_OK;
    TX_TRY(digest_file(path, &contents, &(size_t){0}, error));
    return tx_ledger_set(tx_path_target(path).text, &contents, error);
}

tx_status tx_output_disown(const char *const path, tx_error *const error)
{
    return tx_file_kind_of(path) == TX_FILE_STREAM ? TX_OK
                                                   : tx_ledger_set(tx_path_target(path).text, NULL, error);
}
