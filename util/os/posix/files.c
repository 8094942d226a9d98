#include "util/os/files.h"

#include "util/common.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LINKS 40

tx_file_kind tx_file_kind_of(const char *const path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return TX_FILE_ABSENT;
    if (S_ISREG(about.st_mode))
        return TX_FILE_REGULAR;
    return S_ISDIR(about.st_mode) ? TX_FILE_FOLDER : TX_FILE_STREAM;
}

size_t tx_file_size(const char *const path)
{
    struct stat about;
    return stat(path, &about) == 0 ? (size_t)about.st_size : 0;
}

bool tx_file_is_link(const char *const path)
{
    struct stat about;
    return lstat(path, &about) == 0 && S_ISLNK(about.st_mode);
}

tx_file_identity tx_file_identity_of(const char *const path)
{
    tx_file_identity identity = {""};
    struct stat about;
    if (stat(path, &about) == 0)
        snprintf(identity.text, sizeof identity.text, "%jx:%jx", (uintmax_t)about.st_dev,
                 (uintmax_t)about.st_ino);
    return identity;
}

tx_path tx_path_target(const char *const path)
{
    tx_path target = tx_path_format("%s", path);
    for (int links = 0; links < MOST_LINKS; links++) {
        tx_path next = {""};
        if (readlink(target.text, next.text, sizeof next.text - 1) < 0)
            break;
        target = tx_path_beside(target.text, next.text);
    }
    return target;
}

bool tx_path_resolve(const char *const path, tx_path *const out)
{
    return realpath(path, out->text) != NULL;
}

FILE *tx_file_open(const char *const path, const char *const mode)
{
    char without_inheritance[8];
    snprintf(without_inheritance, sizeof without_inheritance, "%se", mode);
    return fopen(path, without_inheritance);
}

/* Returns 0, or the errno of the step that failed. */
static int write_and_close(const int file, const uint8_t *data, size_t size)
{
    if (file < 0)
        return errno;
    int cause = 0;
    while (size && !cause) {
        const ssize_t written = write(file, data, size);
        if (written < 0) {
            cause = errno == EINTR ? 0 : errno;
            continue;
        }
        data += written;
        size -= (size_t)written;
    }
    return close(file) != 0 && !cause ? errno : cause;
}

tx_status tx_file_write(const char *const path, const void *const data, const size_t size,
                        tx_error *const error)
{
    struct stat about;
    const bool exists = stat(path, &about) == 0;
    int cause = exists || errno != ELOOP ? 0 : ELOOP;
    if (exists && !S_ISREG(about.st_mode)) {
        /* A pipe or a device must be written to, not replaced. */
        cause = write_and_close(open(path, O_WRONLY | O_CLOEXEC), data, size);
    } else if (!cause) {
        const tx_path target = tx_path_target(path), folder = tx_path_beside(target.text, ".");
        TX_TRY(tx_folder_make(folder.text, error));
        const tx_path temporary = tx_path_format("%s/.texact-%d.tmp", folder.text, (int)gettid());
        cause = write_and_close(
            open(temporary.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666), data, size);
        if (exists)
            chmod(temporary.text, about.st_mode & 0777);
        if (!cause && rename(temporary.text, target.text) != 0)
            cause = errno;
        if (cause)
            unlink(temporary.text);
    }
    return cause ? TX_FAIL(error, TX_IO, "%s: cannot write: %s", path, strerror(cause)) : TX_OK;
}

bool tx_file_link(const char *const existing, const char *const name)
{
    return link(existing, name) == 0;
}

bool tx_file_rename(const char *const from, const char *const to)
{
    return rename(from, to) == 0;
}

bool tx_file_remove(const char *const path)
{
    return unlink(path) == 0;
}

tx_status tx_print_to_memory(tx_printer *const print, const void *const subject, tx_bytes *const out,
                             tx_error *const error)
{
    char *text = NULL;
    FILE *const stream = open_memstream(&text, &out->size);
    if (!stream)
        return TX_OUT_OF_MEMORY(error);
    print(stream, subject);
    const bool whole = !ferror(stream);
    if (fclose(stream) != 0 || !whole) {
        free(text);
        return TX_OUT_OF_MEMORY(error);
    }
    out->data = (uint8_t *)text;
    return TX_OK;
}

void tx_handle_close(const tx_handle handle)
{
    if (handle != TX_NO_HANDLE)
        close((int)handle);
}

tx_handle tx_file_lock(const char *const path, const tx_access access)
{
    static const int FLAGS[] = {
        [TX_TO_READ] = O_RDONLY, [TX_TO_CHANGE] = O_RDWR, [TX_TO_CREATE_OR_CHANGE] = O_RDWR | O_CREAT};
    for (;;) {
        struct stat about;
        const int file = open(path, FLAGS[access] | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (file < 0 || flock(file, LOCK_EX) != 0 || fstat(file, &about) != 0 || about.st_nlink > 0)
            return file;
        /* It was removed while we waited. */
        close(file);
    }
}

bool tx_file_resize(const tx_handle file, const size_t size)
{
    errno = posix_fallocate((int)file, 0, (off_t)size);
    return errno == 0 && ftruncate((int)file, (off_t)size) == 0;
}

bool tx_file_write_at(const tx_handle file, const size_t offset, const void *const data, const size_t size)
{
    /* A short write sets no error. */
    errno = ENOSPC;
    return pwrite((int)file, data, size, (off_t)offset) == (ssize_t)size;
}
