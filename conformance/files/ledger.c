/* A line is a digest, two spaces and a name, as sha256sum prints them. Lines are sorted by name. */
#include "conformance/files/ledger.h"

#include "util/common.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define DIGEST_LENGTH (sizeof(tx_digest) - 1)
#define NAME_COLUMN (DIGEST_LENGTH + 2)

typedef struct ledger {
    tx_path path, name;
    tx_handle file; /* locked; TX_NO_HANDLE if there is no ledger */
    tx_bytes text;
    size_t first, end; /* the bytes of the name's lines, or the place where they belong */
} ledger;

static void find_lines(ledger *const self)
{
    const char *const text = self->text.size ? (const char *)self->text.data : "";
    const size_t name_length = strlen(self->name.text);
    for (const char *line = text, *end = strchr(line, '\n'); end; line = end + 1, end = strchr(line, '\n')) {
        const bool is_whole = (size_t)(end - line) > NAME_COLUMN;
        const int order = is_whole ? strncmp(line + NAME_COLUMN, self->name.text, name_length) : -1;
        /* A checkout on Windows may have put a CR after the name. */
        if (order > 0 || (order == 0 && !strchr("\r\n", line[NAME_COLUMN + name_length])))
            return;
        self->end = (size_t)(end + 1 - text);
        if (order < 0)
            self->first = self->end;
    }
}

/* Close the ledger whatever this returns. */
static tx_status ledger_open(const char *const path, const tx_access access, ledger *const out,
                             tx_error *const error)
{
    *out =
        (ledger){.path = tx_path_beside(path, TX_LEDGER_FILE), .name = tx_path_component(tx_path_name(path))};
    out->file = tx_file_lock(out->path.text, access);
    if (out->file == TX_NO_HANDLE)
        return access != TX_TO_CREATE_OR_CHANGE && errno == ENOENT
                   ? TX_OK
                   : TX_FAIL(error, TX_IO, "%s: cannot write: %s", path, strerror(errno));
    TX_TRY(tx_file_read(out->path.text, TX_MAX_TEXT_BYTES, &out->text, error));
    find_lines(out);
    return TX_OK;
}

static void ledger_close(const ledger *const self)
{
    free(self->text.data);
    tx_handle_close(self->file);
}

tx_provenance tx_ledger_look_up(const char *const path, const tx_digest *const contents)
{
    ledger self;
    tx_provenance found = TX_UNLISTED;
    ledger_open(path, TX_TO_READ, &self, NULL);
    const char *const text = (const char *)self.text.data;
    for (size_t at = self.first; at < self.end && found != TX_AS_WRITTEN; at += strcspn(text + at, "\n") + 1)
        found = strncmp(text + at, contents->hex, DIGEST_LENGTH) == 0 ? TX_AS_WRITTEN : TX_EDITED;
    ledger_close(&self);
    return found;
}

/* Puts a line for the contents, if there are any, in place of the bytes from `first` to self->end. */
static bool replace_lines(const ledger *const self, const size_t first, const tx_digest *const contents)
{
    const tx_path line =
        contents ? tx_path_format("%s  %s\n", contents->hex, self->name.text) : (tx_path){""};
    const size_t length = strlen(line.text), rest = self->text.size - self->end, size = first + length + rest;
    if (size == 0)
        return tx_file_remove(self->path.text);
    if (length == self->end - first && memcmp(line.text, self->text.data + first, length) == 0)
        return true;
    /* The room comes first, so that a full disk cannot cut into the later lines. */
    if (size > self->text.size && !tx_file_resize(self->file, size))
        return false;
    return tx_file_write_at(self->file, first + length, self->text.data + self->end, rest) &&
           tx_file_write_at(self->file, first, line.text, length) &&
           (size >= self->text.size || tx_file_resize(self->file, size));
}

static tx_status change(const char *const path, const tx_digest *const contents, const bool keeps_others,
                        tx_error *const error)
{
    ledger self;
    tx_status status = ledger_open(path, contents ? TX_TO_CREATE_OR_CHANGE : TX_TO_CHANGE, &self, error);
    if (status == TX_OK && self.text.data &&
        !replace_lines(&self, keeps_others ? self.end : self.first, contents))
        status = TX_FAIL(error, TX_IO, "%s: cannot write: %s", path, strerror(errno));
    ledger_close(&self);
    return status;
}

tx_status tx_ledger_announce(const char *const path, const tx_digest *const contents, tx_error *const error)
{
    return change(path, contents, true, error);
}

tx_status tx_ledger_set(const char *const path, const tx_digest *const contents, tx_error *const error)
{
    return change(path, contents, false, error);
}
