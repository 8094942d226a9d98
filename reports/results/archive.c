#include "reports/results/archive.h"

#include "util/common.h"
#include "util/os/threads.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

/* A top folder, a device's, and that of its inquiries; or in a zip of a run, the folders of a case's images.
 */
#define DEEPEST_IN_FOLDER 3
#define DEEPEST_IN_ZIP 4

struct tx_archive {
    tx_path path;
    json_t *files; /* to their indices in the zip */
    zip_t *zip;    /* NULL for a folder */
    tx_mutex lock;
};

/* macOS adds a folder of its own to a zip. */
static bool is_listed(const char *const file, const int deepest)
{
    int depth = 0;
    for (const char *slash = strchr(file, '/'); slash; slash = strchr(slash + 1, '/'))
        depth++;
    const bool hidden = file[0] == '.' || strstr(file, "/.") || strstr(file, "__MACOSX");
    return depth <= deepest && !hidden;
}

static tx_status too_many(const tx_archive *const self, tx_error *const error)
{
    return TX_FAIL(error, TX_INVALID, "%s has over %d files, which no recording has", self->path.text,
                   TX_MOST_ARCHIVED_FILES);
}

static tx_status list_folder(const tx_archive *const self, const char *const prefix, tx_error *const error)
{
    const tx_path folder = tx_archive_path(self, prefix);
    tx_paths names;
    if (!tx_folder_list(folder.text, &names))
        return TX_FAIL(error, TX_INVALID, "%s: cannot list: %s", folder.text, strerror(errno));
    tx_status status = TX_OK;
    for (size_t i = 0; i < names.count && status == TX_OK; i++) {
        const tx_path file = tx_path_format("%s%s", prefix, names.items[i]),
                      inner = tx_path_format("%s/", file.text);
        const tx_file_kind kind = tx_file_kind_of(tx_archive_path(self, file.text).text);
        if (kind == TX_FILE_FOLDER && is_listed(inner.text, DEEPEST_IN_FOLDER))
            status = list_folder(self, inner.text, error);
        if (kind == TX_FILE_REGULAR && is_listed(file.text, DEEPEST_IN_FOLDER))
            json_object_set_new_nocheck(self->files, file.text, json_integer(0));
        if (json_object_size(self->files) > TX_MOST_ARCHIVED_FILES)
            status = too_many(self, error);
    }
    tx_paths_destroy(&names);
    return status;
}

static tx_status list_zip(const tx_archive *const self, tx_error *const error)
{
    const zip_int64_t count = zip_get_num_entries(self->zip, 0);
    if (count > TX_MOST_ARCHIVED_FILES)
        return too_many(self, error);
    for (zip_int64_t i = 0; i < count; i++) {
        const char *const name = zip_get_name(self->zip, (zip_uint64_t)i, 0);
        tx_path text = tx_path_format("%s", name ? name : "");
        /* Older PowerShell writes these. */
        for (char *slash = strchr(text.text, '\\'); slash; slash = strchr(slash, '\\'))
            *slash = '/';
        const char *const file = text.text + (strncmp(text.text, "./", 2) == 0 ? 2 : 0);
        if (*file && !tx_path_ends_with(file, "/") && is_listed(file, DEEPEST_IN_ZIP))
            json_object_set_new_nocheck(self->files, file, json_integer(i));
    }
    return TX_OK;
}

static tx_status open_zip(tx_archive *const self, const tx_bytes *const zipped, tx_error *const error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *const source = zipped ? zip_source_buffer_create(zipped->data, zipped->size, 0, &cause)
                                        : zip_source_file_create(self->path.text, 0, 0, &cause);
    self->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!self->zip) {
        zip_source_free(source);
        tx_error_set(error, "%s: this cannot be read as a folder or as a zip: %s", self->path.text,
                     zip_error_strerror(&cause));
    }
    zip_error_fini(&cause);
    return self->zip ? list_zip(self, error) : TX_INVALID;
}

tx_status tx_archive_open(const char *const path, const tx_bytes *const zipped, tx_archive **const out,
                          tx_error *const error)
{
    tx_archive *const self = *out = malloc(sizeof *self);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    *self = (tx_archive){.path = tx_path_format("%s", path), .files = json_object(), .lock = TX_MUTEX_INIT};
    if (!zipped && !tx_file_exists(path))
        return TX_FAIL(error, TX_INVALID, "%s: there is no such folder or zip to replay", path);
    return !zipped && tx_file_kind_of(path) == TX_FILE_FOLDER ? list_folder(self, "", error)
                                                              : open_zip(self, zipped, error);
}

void tx_archive_destroy(tx_archive **const archive)
{
    if (!*archive)
        return;
    if ((*archive)->zip)
        zip_discard((*archive)->zip);
    json_decref((*archive)->files);
    free(*archive);
    *archive = NULL;
}

json_t *tx_archive_files(const tx_archive *const archive)
{
    return archive->files;
}

tx_path tx_archive_path(const tx_archive *const archive, const char *const file)
{
    return tx_path_format("%s%s%s", archive->path.text, *tx_path_name(archive->path.text) ? "/" : "", file);
}

static tx_status inflate_file(zip_t *const zip, const zip_uint64_t index, const size_t limit,
                              tx_bytes *const out, tx_error *const cause)
{
    zip_stat_t stated;
    if (zip_stat_index(zip, index, 0, &stated) != 0)
        return TX_FAIL(cause, TX_INVALID, "%s", zip_strerror(zip));
    if (stated.size > limit)
        return TX_FAIL(cause, TX_INVALID, "the file is over the limit of %zu MiB", limit >> 20);
    *out = (tx_bytes){calloc((size_t)stated.size + 1, 1), (size_t)stated.size};
    if (!out->data)
        return TX_OUT_OF_MEMORY(cause);
    zip_file_t *const file = zip_fopen_index(zip, index, 0);
    if (!file)
        return TX_FAIL(cause, TX_INVALID, "%s", zip_strerror(zip));
    /* Only reading on to the end checks the sum. */
    const bool whole = zip_fread(file, out->data, out->size) == (zip_int64_t)out->size &&
                       zip_fread(file, &(char){0}, 1) == 0;
    zip_fclose(file);
    return whole ? TX_OK : TX_FAIL(cause, TX_INVALID, "the zip is damaged there");
}

tx_status tx_archive_read(tx_archive *const archive, const char *const file, const size_t limit,
                          tx_bytes *const out, tx_error *const error)
{
    const tx_path path = tx_archive_path(archive, file);
    if (!archive->zip)
        return tx_file_read(path.text, limit, out, error);
    const json_int_t index = json_integer_value(json_object_get(archive->files, file));
    tx_error cause;
    *out = (tx_bytes){0};
    tx_mutex_lock(&archive->lock);
    const tx_status status = inflate_file(archive->zip, (zip_uint64_t)index, limit, out, &cause);
    tx_mutex_unlock(&archive->lock);
    if (status == TX_OK)
        return TX_OK;
    free(out->data);
    *out = (tx_bytes){0};
    return TX_FAIL(error, status, "%s: %s", path.text, cause.message);
}

static bool add_to_zip(zip_t *const zip, const char *const folder, const char *const prefix)
{
    tx_paths names;
    bool added = tx_folder_list(tx_path_format("%s/%s", folder, prefix).text, &names);
    for (size_t i = 0; i < names.count && added; i++) {
        const tx_path name = tx_path_format("%s%s", prefix, names.items[i]),
                      path = tx_path_format("%s/%s", folder, name.text);
        if (tx_file_kind_of(path.text) == TX_FILE_FOLDER) {
            added = add_to_zip(zip, folder, tx_path_format("%s/", name.text).text);
            continue;
        }
        zip_source_t *const source = zip_source_file(zip, path.text, 0, 0);
        const zip_int64_t index = source ? zip_file_add(zip, name.text, source, ZIP_FL_ENC_UTF_8) : -1;
        if (index < 0)
            zip_source_free(source);
        added = index >= 0 && zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1) == 0;
    }
    tx_paths_destroy(&names);
    return added;
}

bool tx_archive_pack(const char *const folder, const char *const path)
{
    zip_t *const zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    if (zip && add_to_zip(zip, folder, "") && zip_close(zip) == 0)
        return true;
    zip_discard(zip);
    return false;
}
