#include "conformance/files/file.h"
#include "util/common.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LINKS 40

tx_path tx_path_format(const char *const format, ...)
{
    tx_path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text) {
        memset(path.text, '.', NAME_MAX + 1);
        path.text[NAME_MAX + 1] = '\0';
    }
    va_end(arguments);
    return path;
}

tx_path tx_path_beside(const char *const file, const char *const name)
{
    const char *const slash = strrchr(file, '/');
    return tx_path_format("%.*s%s", slash && name[0] != '/' ? (int)(slash - file + 1) : 0, file, name);
}

bool tx_path_ends_with(const char *const path, const char *const suffix)
{
    return strlen(path) >= strlen(suffix) && strcasecmp(path + strlen(path) - strlen(suffix), suffix) == 0;
}

tx_path tx_path_component(const char *const name)
{
    char safe[160] = "";
    uint32_t hash = 2166136261U;
    for (size_t i = 0; name[i]; i++) {
        const unsigned char letter = (unsigned char)name[i];
        hash = (hash ^ letter) * 16777619U;
        if (i + 1 < sizeof safe)
            safe[i] = (char)(isalnum(letter) || (i > 0 && strchr("._-", letter)) ? letter : '_');
    }
    return *name && strcmp(safe, name) == 0 ? tx_path_format("%s", safe)
                                            : tx_path_format("%s-%08x", safe, hash);
}

tx_file_kind tx_file_kind_of(const char *const path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return TX_FILE_ABSENT;
    if (S_ISREG(about.st_mode))
        return TX_FILE_REGULAR;
    return S_ISDIR(about.st_mode) ? TX_FILE_FOLDER : TX_FILE_STREAM;
}

bool tx_file_exists(const char *const path)
{
    return tx_file_kind_of(path) != TX_FILE_ABSENT;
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

static tx_status read_stream(FILE *const stream, const char *const path, const size_t limit,
                             tx_bytes *const out, tx_error *const error)
{
    struct stat about;
    size_t expected =
        fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode) ? (size_t)about.st_size : 65536;
    for (; expected <= limit; expected = 2 * out->size) {
        uint8_t *const grown = realloc(out->data, expected + 2);
        if (!grown)
            return TX_OUT_OF_MEMORY(error);
        out->data = grown;
        out->size += fread(grown + out->size, 1, expected + 1 - out->size, stream);
        grown[out->size] = '\0';
        if (ferror(stream))
            return TX_FAIL(error, TX_INVALID, "%s: cannot read: %s", path, strerror(errno));
        if (feof(stream))
            return TX_OK;
    }
    return TX_FAIL(error, TX_INVALID, "%s: the file is over the limit of %zu MiB", path, limit >> 20);
}

tx_status tx_file_read(const char *const path, const size_t limit, tx_bytes *const out, tx_error *const error)
{
    *out = (tx_bytes){0};
    FILE *const stream = fopen(path, "rbe");
    if (!stream)
        return TX_FAIL(error, TX_INVALID, "%s: cannot open: %s", path, strerror(errno));
    const tx_status status = read_stream(stream, path, limit, out, error);
    fclose(stream);
    if (status != TX_OK) {
        free(out->data);
        *out = (tx_bytes){0};
    }
    return status;
}

tx_status tx_folder_make(const char *const path, tx_error *const error)
{
    if (tx_file_kind_of(path) == TX_FILE_FOLDER)
        return TX_OK;
    tx_path partial = tx_path_format("%s/", path);
    for (char *slash = strchr(partial.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat about;
        if (mkdir(partial.text, 0777) != 0) {
            const int cause = errno == EEXIST ? ENOTDIR : errno;
            if (stat(partial.text, &about) != 0 || !S_ISDIR(about.st_mode))
                return TX_FAIL(error, TX_IO, "%s: cannot make the folder: %s", partial.text, strerror(cause));
        }
        *slash = '/';
    }
    return TX_OK;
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

bool tx_is_temporary_name(const char *const name)
{
    return fnmatch(".texact-[0-9]*.tmp", name, 0) == 0;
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

tx_status tx_file_print(const char *const path, tx_printer *const print, const void *const subject,
                        tx_error *const error)
{
    tx_bytes text;
    TX_TRY(tx_print_to_memory(print, subject, &text, error));
    const tx_status status = tx_file_write(path, text.data, text.size, error);
    free(text.data);
    return status;
}

static int remove_entry(const char *const path, const struct stat *const about, const int kind,
                        struct FTW *const place)
{
    (void)about;
    (void)kind;
    (void)place;
    return remove(path);
}

tx_status tx_folder_remove(const char *const path, tx_error *const error)
{
    if (nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT)
        return TX_OK;
    return TX_FAIL(error, TX_IO, "%s: cannot remove: %s", path, strerror(errno));
}
