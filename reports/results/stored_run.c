#include "reports/results/stored_run.h"

#include "conformance/files/images/image_file.h"
#include "reports/results/record_images.h"
#include "util/common.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define ZIP_SUFFIX ".zip"

static const char *shallowest_results(const tx_archive *const zip)
{
    const char *file, *found = NULL;
    json_t *unused;
    json_object_foreach(tx_archive_files(zip), file, unused)
    {
        if (strcmp(tx_path_name(file), TX_RESULTS_FILE) == 0 && (!found || strlen(file) < strlen(found)))
            found = file;
    }
    return found;
}

static tx_status read_zip(const char *const path, tx_stored_run *const out, tx_error *const error)
{
    TX_TRY(tx_archive_open(path, NULL, &out->files.zip, error));
    const char *const file = shallowest_results(out->files.zip);
    if (!file)
        return TX_FAIL(error, TX_INVALID,
                       "%s holds no " TX_RESULTS_FILE
                       "; if it is a recording, judge it with 'texact run --device replay:%s'",
                       path, path);
    out->files.top = tx_path_beside(file, "");
    const tx_path shown = tx_archive_path(out->files.zip, file);
    tx_bytes text;
    json_t *json = NULL;
    TX_TRY(tx_archive_read(out->files.zip, file, TX_MAX_TEXT_BYTES, &text, error));
    TX_TRY(tx_text_decode(shown.text, &text, error));
    tx_status status = tx_json_parse(shown.text, (const char *)text.data, &json, error);
    free(text.data);
    if (status == TX_OK)
        status = tx_results_from_json(shown.text, json, &out->results, error);
    json_decref(json);
    return status;
}

tx_status tx_stored_run_read(const char *const path, tx_stored_run *const out, tx_error *const error)
{
    const bool zipped = tx_path_ends_with(path, ZIP_SUFFIX) && tx_file_kind_of(path) == TX_FILE_REGULAR;
    *out = (tx_stored_run){.files.path = zipped ? tx_path_format("%s", path) : tx_results_folder(path)};
    return zipped ? read_zip(path, out, error) : tx_results_read(path, &out->results, error);
}

void tx_stored_run_destroy(tx_stored_run *const run)
{
    tx_results_destroy(&run->results);
    tx_archive_destroy(&run->files.zip);
}

bool tx_run_files_image(const tx_run_files *const files, const tx_result *const result,
                        const char *const name, tx_image *const out)
{
    tx_format stored;
    if (!tx_images_path_is_safe(result->images))
        return false;
    if (!files->zip)
        return tx_image_read(tx_path_format("%s/%s/%s", files->path.text, result->images, name).text, NULL,
                             false, out, &stored, NULL) == TX_OK;
    const tx_path file = tx_path_format("%s%s/%s", files->top.text, result->images, name);
    tx_bytes bytes;
    return json_object_get(tx_archive_files(files->zip), file.text) &&
           tx_archive_read(files->zip, file.text, TX_MAX_TEXT_BYTES, &bytes, NULL) == TX_OK &&
           tx_image_decode(file.text, &bytes, NULL, false, out, &stored, NULL) == TX_OK;
}

tx_path tx_run_files_name(const tx_run_files *const files)
{
    tx_path real;
    const char *const own = tx_path_resolve(files->path.text, &real) ? tx_path_name(real.text) : "run";
    const size_t length = strlen(own) - (tx_path_ends_with(own, ZIP_SUFFIX) ? strlen(ZIP_SUFFIX) : 0);
    tx_path name = tx_path_format("%.*s", tx_imin((int32_t)length, 80), own);
    tx_text_sanitise(name.text);
    return name;
}
