/* A line is a digest, two spaces and a name, as sha256sum prints them. Lines are sorted by name. */
#include "conformance/files/ledger.h"

#include "util/common.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define DIGEST_LENGTH (sizeof(tx_digest) - 1)
#define NAME_COLUMN (DIGEST_LENGTH + 2)

typedef struct ledger {
    tx_path path, name;
    int file; /* locked; -1 if there is no ledger */
    tx_bytes text;
    size_t first, end; /* the bytes of the name's lines, or the place where they belong */
} ledger;

static int open_locked(const char *const path, const int flags)
{
    for (;;) {
        struct stat about;
        const int file = open(path, flags | O_CLOEXEC | O_NOFOLLOW, 0666);
        /* A file system without locks is no reason to stop. */
        if (file < 0 || flock(file, LOCK_EX) != 0 || fstat(file, &about) != 0 || about.st_nlink > 0)
            return file;
        /* It was emptied and removed while we waited. */
        close(file);
    }
}

static void find_lines(ledger *const self)
{
    const char *const text = (const char *)self->text.data;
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
static tx_status ledger_open(const char *const path, const int flags, ledger *const out,
                             tx_error *const error)
{
    const char *const slash = strrchr(path, '/');
    *out = (ledger){.path = tx_path_beside(path, TX_LEDGER_FILE),
                    .name = tx_path_component(slash ? slash + 1 : path)};
    out->file = open_locked(out->path.text, flags);
    if (out->file < 0)
        return !(flags & O_CREAT) && errno == ENOENT
                   ? TX_OK
                   : TX_FAIL(error, TX_IO, "%s: cannot write: %s", path, strerror(errno));
    TX_TRY(tx_file_read(out->path.text, TX_MAX_TEXT_BYTES, &out->text, error));
    find_lines(out);
    return TX_OK;
}

static void ledger_close(const ledger *const self)
{
    free(self->text.data);
    if (self->file >= 0)
        close(self->file);
}

tx_provenance tx_ledger_look_up(const char *const path, const tx_digest *const contents)
{
    ledger self;
    tx_provenance found = TX_UNLISTED;
    ledger_open(path, O_RDONLY, &self, NULL);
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
        return unlink(self->path.text) == 0;
    if (length == self->end - first && memcmp(line.text, self->text.data + first, length) == 0)
        return true;
    /* The room comes first, so that a full disk cannot cut into the later lines. */
    errno = ENOSPC;
    return (size <= self->text.size || posix_fallocate(self->file, 0, (off_t)size) == 0) &&
           pwrite(self->file, self->text.data + self->end, rest, (off_t)(first + length)) == (ssize_t)rest &&
           pwrite(self->file, line.text, length, (off_t)first) == (ssize_t)length &&
           ftruncate(self->file, (off_t)size) == 0;
}

static tx_status change(const char *const path, const tx_digest *const contents, const bool keeps_others,
                        tx_error *const error)
{
    ledger self;
    tx_status status = ledger_open(path, contents ? O_RDWR | O_CREAT : O_RDWR, &self, error);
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
