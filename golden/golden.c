#include "golden/golden.h"
#include "conformance/files/images/image_file.h"
#include "util/activity.h"
#include "util/common.h"
#include "util/parallel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *tx_golden_suffix(const tx_case *const test)
{
    return test->kind == TX_CASE_SCENE && tx_format_describe(test->scene.target.format)->bits[0] == 8
               ? ".png"
               : ".exr";
}

typedef struct image_state {
    const char *suffix;  /* NULL unless the case is in the core set */
    const char *problem; /* NULL if the file holds the exact pixels */
} image_state;

/* The reference's view of every case, beside what the folder holds. */
typedef struct survey {
    const tx_golden_request *request;
    tx_manifest stored, fresh;
    image_state *images;
    tx_path staging;
    size_t differences;
} survey;

static tx_path image_path(const survey *const all, const char *const folder, const size_t index)
{
    return tx_path_format("%s/images/%s%s", folder, all->fresh.rows[index].name, all->images[index].suffix);
}

const char *tx_golden_image_flaw(const char *const path, const tx_case *const test,
                                 const tx_image *const exact)
{
    tx_image stored;
    tx_format format;
    if (!tx_file_exists(path))
        return "its image is missing";
    if (tx_image_read(path, NULL, test->scene.target.format == TX_FORMAT_SRGB8_A8, &stored, &format, NULL) !=
        TX_OK)
        return "its image cannot be read";
    const bool same = stored.width == exact->width && stored.height == exact->height &&
                      memcmp((const uint8_t *)stored.pixels, (const uint8_t *)exact->pixels,
                             tx_image_pixel_count(exact) * sizeof *exact->pixels) == 0;
    tx_image_destroy(&stored);
    return same ? NULL : "its image's pixels differ from the reference's";
}

static tx_status survey_case(void *const context, const size_t index, tx_error *const error)
{
    const survey *const all = context;
    const tx_entry *const entry = &all->request->catalogue->entries[index];
    tx_case test;
    tx_image exact;
    TX_TRY(tx_entry_build(entry, &test, error));
    tx_activity_note("computing the goldens", index + 1, all->fresh.count);
    tx_status status = tx_case_exact(&test, 1, &exact, error);
    if (status == TX_OK)
        status = tx_manifest_row_of(&test, &exact, &all->fresh.rows[index], error);
    if (status == TX_OK && entry->core) {
        all->images[index].suffix = tx_golden_suffix(&test);
        const tx_path path = image_path(all, all->request->folder, index);
        all->images[index].problem = tx_golden_image_flaw(path.text, &test, &exact);
    }
    tx_image_destroy(&exact);
    tx_case_destroy(&test);
    return status;
}

static void note(survey *const all, const char *const name, const char *const difference)
{
    if (!difference)
        return;
    all->differences++;
    all->request->report(all->request->context, name, difference);
}

static bool is_wanted_image(const survey *const all, const char *const file)
{
    char name[TX_PATH_SIZE];
    const size_t length = strlen(file) > 4 ? strlen(file) - 4 : 0;
    snprintf(name, sizeof name, "%.*s", (int)length, file);
    const tx_manifest_row *const row = tx_manifest_find(&all->fresh, name);
    const char *const suffix = row ? all->images[row - all->fresh.rows].suffix : NULL;
    return suffix && strcmp(suffix, file + length) == 0;
}

static void note_stale(survey *const all)
{
    for (size_t i = 0; i < all->stored.count; i++)
        if (!tx_manifest_find(&all->fresh, all->stored.rows[i].name))
            note(all, all->stored.rows[i].name, "stale: in the manifest, but not in the catalogue");
    const tx_path images = tx_path_format("%s/images", all->request->folder);
    tx_paths names;
    tx_folder_list(images.text, &names);
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.items[i], TX_LEDGER_FILE) != 0 && !is_wanted_image(all, names.items[i]))
            note(all, names.items[i], "stale: no core case has this image");
    tx_paths_destroy(&names);
}

static tx_status take_survey(survey *const all, tx_error *const error)
{
    const tx_golden_request *const request = all->request;
    const size_t count = request->catalogue->count;
    all->fresh = (tx_manifest){.rows = calloc(count, sizeof *all->fresh.rows), .count = count};
    all->images = calloc(count, sizeof *all->images);
    if (!all->fresh.rows || !all->images)
        return TX_OUT_OF_MEMORY(error);
    TX_TRY(tx_parallel_for(request->threads, count, survey_case, all, error));
    tx_error cause;
    const bool listed = tx_manifest_read(request->folder, &all->stored, &cause) == TX_OK;
    if (!listed)
        note(all, TX_MANIFEST_FILE, cause.message);
    for (size_t i = 0; i < count; i++) {
        const char *const dispute = listed ? tx_manifest_dispute(&all->stored, &all->fresh.rows[i]) : NULL;
        note(all, all->fresh.rows[i].name, dispute ? dispute : all->images[i].problem);
    }
    note_stale(all);
    return TX_OK;
}

static tx_status end_survey(survey *const all, const tx_status status, size_t *const differences)
{
    *differences = all->differences;
    tx_manifest_destroy(&all->stored);
    tx_manifest_destroy(&all->fresh);
    free(all->images);
    return status;
}

tx_status tx_golden_check(const tx_golden_request *const request, size_t *const differences,
                          tx_error *const error)
{
    survey all = {.request = request};
    return end_survey(&all, take_survey(&all, error), differences);
}

static tx_status stage_image(void *const context, const size_t index, tx_error *const error)
{
    const survey *const all = context;
    if (!all->images[index].suffix)
        return TX_OK;
    const tx_path from = image_path(all, all->request->folder, index),
                  to = image_path(all, all->staging.text, index);
    if (!all->images[index].problem && tx_file_link(from.text, to.text))
        return TX_OK;
    tx_case test;
    tx_image exact;
    TX_TRY(tx_entry_build(&all->request->catalogue->entries[index], &test, error));
    tx_status status = tx_case_exact(&test, 1, &exact, error);
    if (status == TX_OK)
        status = tx_image_write(NULL, to.text, &exact, tx_case_format(&test), error);
    tx_image_destroy(&exact);
    tx_case_destroy(&test);
    return status;
}

/* Goldens are copied about and have no ledger, but only our own encoders give a picture these very bytes. */
static bool is_encoded_by_us(const char *const path, const bool srgb)
{
    tx_image image;
    tx_format format;
    tx_bytes stored = {0}, fresh = {0};
    const bool same = tx_image_read(path, NULL, srgb, &image, &format, NULL) == TX_OK &&
                      tx_image_file_encode(path, &image, format, TX_PACK_TIGHTLY, &fresh, NULL) == TX_OK &&
                      tx_file_read(path, fresh.size, &stored, NULL) == TX_OK && stored.size == fresh.size &&
                      memcmp(stored.data, fresh.data, fresh.size) == 0;
    tx_image_destroy(&image);
    free(stored.data);
    free(fresh.data);
    return same;
}

static bool is_golden_image(const tx_catalogue *const catalogue, const tx_manifest *const stored,
                            const char *const path)
{
    const char *const file = tx_path_name(path);
    const tx_path name = tx_path_format("%.*s", (int)strlen(file) - 4, file);
    if (strncmp(file, "texact.", strlen("texact.")) != 0 ||
        !(tx_path_ends_with(file, ".png") || tx_path_ends_with(file, ".exr")))
        return false;
    return tx_catalogue_find(catalogue, name.text) || tx_manifest_find(stored, name.text) ||
           is_encoded_by_us(path, false) || is_encoded_by_us(path, true);
}

/* To mend a damaged golden or manifest is regen's job, so each counts by its name. */
static bool may_be_replaced(const tx_catalogue *const catalogue, const tx_manifest *const stored,
                            const char *const path, const bool top)
{
    const char *const file = tx_path_name(path);
    if (tx_is_temporary_name(file) || strcmp(file, TX_LEDGER_FILE) == 0)
        return true;
    if (top)
        return strcmp(file, TX_MANIFEST_FILE) == 0 && (stored->count || tx_manifest_has_heading(path));
    return is_golden_image(catalogue, stored, path);
}

static tx_status check_entries(const tx_catalogue *const catalogue, const tx_manifest *const stored,
                               const char *const folder, const bool top, tx_error *const error)
{
    tx_paths names;
    if (!tx_folder_list(folder, &names))
        return TX_FAIL(error, TX_IO, "%s: cannot list: %s", folder, strerror(errno));
    tx_status status = TX_OK;
    for (size_t i = 0; i < names.count && status == TX_OK; i++) {
        const tx_path path = tx_path_format("%s/%s", folder, names.items[i]);
        const tx_file_kind kind = tx_file_is_link(path.text) ? TX_FILE_ABSENT : tx_file_kind_of(path.text);
        if (top && kind == TX_FILE_FOLDER && strcmp(names.items[i], "images") == 0)
            status = check_entries(catalogue, stored, path.text, false, error);
        else if (kind != TX_FILE_REGULAR || !may_be_replaced(catalogue, stored, path.text, top))
            status = TX_FAIL(error, TX_INVALID,
                             "%s is not a golden, and regen would remove it; move it, or name another folder",
                             path.text);
    }
    tx_paths_destroy(&names);
    return status;
}

/* The folder is replaced whole, so it must hold nothing but goldens. */
static tx_status check_ownership(const tx_catalogue *const catalogue, const char *const folder,
                                 tx_error *const error)
{
    tx_manifest stored = {0};
    const bool is_link = tx_file_is_link(folder);
    if (!is_link && !tx_file_exists(folder))
        return TX_OK;
    if (is_link || tx_file_kind_of(folder) != TX_FILE_FOLDER)
        return TX_FAIL(error, TX_INVALID, "%s is in the way of regen's working folder; move it", folder);
    tx_manifest_read(folder, &stored, NULL);
    const tx_status status = check_entries(catalogue, &stored, folder, true, error);
    tx_manifest_destroy(&stored);
    return status;
}

/* Where a file system cannot exchange two names, the old folder steps aside first. */
static tx_status swap_in(const char *const staging, const char *const folder, tx_error *const error)
{
    if (tx_folders_exchange(staging, folder))
        return TX_OK;
    const tx_path aside = tx_path_format("%s.old", staging);
    const bool moved = tx_file_rename(folder, aside.text);
    if (moved && tx_file_rename(staging, folder))
        return tx_folder_remove(aside.text, error);
    const int cause = errno;
    if (moved)
        tx_file_rename(aside.text, folder);
    return TX_FAIL(error, TX_IO, "%s: cannot replace the folder: %s", folder, strerror(cause));
}

static tx_status rewrite(survey *const all, const char *const folder, tx_error *const error)
{
    const tx_path images = tx_path_format("%s/images", all->staging.text),
                  manifest = tx_path_format("%s/" TX_MANIFEST_FILE, all->staging.text);
    TX_TRY(tx_folder_make(images.text, error));
    TX_TRY(tx_parallel_for(all->request->threads, all->fresh.count, stage_image, all, error));
    TX_TRY(tx_file_print(manifest.text, tx_manifest_print, &all->fresh, error));
    /* Something may have been put there while the images were made. */
    TX_TRY(check_ownership(all->request->catalogue, folder, error));
    return swap_in(all->staging.text, folder, error);
}

tx_status tx_golden_regen(const tx_golden_request *const request, size_t *const differences,
                          tx_error *const error)
{
    tx_path real;
    const char *const folder = real.text;
    TX_TRY(tx_folder_make(request->folder, error));
    if (!tx_path_resolve(request->folder, &real))
        return TX_FAIL(error, TX_IO, "%s: %s", request->folder, strerror(errno));
    TX_TRY(check_ownership(request->catalogue, folder, error));
    survey all = {.request = request, .staging = tx_path_format("%s.regen", folder)};
    /* A killed run may have left its staging folder behind. */
    TX_TRY(check_ownership(request->catalogue, all.staging.text, error));
    TX_TRY(tx_folder_remove(all.staging.text, error));
    tx_status status = take_survey(&all, error);
    if (status == TX_OK && all.differences)
        status = rewrite(&all, folder, error);
    const tx_status tidied = tx_folder_remove(all.staging.text, status == TX_OK ? error : NULL);
    return end_survey(&all, status == TX_OK ? tidied : status, differences);
}
