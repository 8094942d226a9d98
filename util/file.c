#include "util/file.h"

#include "util/common.h"
#include "util/os/libc.h"

#include <errno.h>

bool tx_file_exists(const char *const path)
{
    return tx_file_kind_of(path) != TX_FILE_ABSENT;
}

static tx_status read_stream(FILE *const stream, const char *const path, const size_t limit,
                             tx_bytes *const out, tx_error *const error)
{
    size_t expected =
        stream != stdin && tx_file_kind_of(path) == TX_FILE_REGULAR ? tx_file_size(path) : 65536;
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
    FILE *const stream = tx_is_standard_input(path) ? stdin : tx_file_open(path, "rb");
    if (!stream)
        return TX_FAIL(error, TX_INVALID, "%s: cannot open: %s", path, strerror(errno));
    const tx_status status = read_stream(stream, path, limit, out, error);
    if (stream != stdin)
        fclose(stream);
    if (status != TX_OK) {
        free(out->data);
        *out = (tx_bytes){0};
    }
    return status;
}

tx_path tx_program_file(const char *const in_build_tree, const char *const installed)
{
    const tx_path program = tx_program_path();
    const tx_path marker = tx_path_beside(program.text, "CMakeCache.txt");
    const tx_path folder =
        tx_path_beside(program.text, tx_file_exists(marker.text) ? in_build_tree : installed);
    tx_path real;
    return tx_path_resolve(folder.text, &real) ? real : folder;
}

bool tx_is_temporary_name(const char *const name)
{
    return fnmatch(".texact-[0-9]*.tmp", name, 0) == 0;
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
