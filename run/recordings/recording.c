#include "run/recordings/recording.h"

#include "conformance/files/images/image_file.h"
#include "drivers/host/protocol.h"
#include "reports/results/record.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

/* No way of writing a case's image takes more, so a file that does is refused before it is inflated. */
#define MOST_BYTES_A_PIXEL 256
#define MOST_OTHER_BYTES ((size_t)16 << 20)

struct tx_recording {
    tx_archive *archive;
    bool owns_archive;
    tx_warner warner;
    tx_found_device device;
    json_t *environment;
    json_t *entries, *images; /* by stem; an image is a list of the files that could be it */
    json_t *by_inputs;        /* the entries again */
};

/* 0 unless it has the ending of a picture. */
static size_t picture_stem_length(const char *const file)
{
    static const char *const ENDINGS[] = {".exr", ".npy", ".png", ".pfm", ".ppm", ".pgm", ".pnm"};
    for (size_t i = 0; i < TX_COUNT(ENDINGS); i++)
        if (tx_path_ends_with(file, ENDINGS[i]))
            return strlen(file) - strlen(ENDINGS[i]);
    return 0;
}

static size_t json_stem_length(const char *const file)
{
    const bool may_be_image = tx_path_ends_with(file, ".json") && strcmp(file, TX_RECORDING_FILE) != 0;
    return may_be_image ? strlen(file) - strlen(".json") : 0;
}

/* JSON comes last, and counts only where there is no picture, since it may be the case's own file. */
static void list_images(const tx_recording *const self, const char *const root)
{
    for (int pictures = 1; pictures >= 0; pictures--) {
        const char *file;
        json_t *unused;
        json_object_foreach(tx_archive_files(self->archive), file, unused)
        {
            if (strncmp(file, root, strlen(root)) != 0)
                continue;
            const char *const inner = file + strlen(root);
            const size_t length = pictures ? picture_stem_length(inner) : json_stem_length(inner);
            const tx_path stem = tx_path_format("%.*s", (int)length, inner);
            const bool is_first = !json_object_get(self->images, stem.text);
            if (length && is_first)
                json_object_set_new_nocheck(self->images, stem.text, json_array());
            if (length && (pictures || is_first))
                json_array_append_new(json_object_get(self->images, stem.text), json_string_nocheck(file));
        }
    }
}

/* The text is left empty if there is no such file. */
static tx_status read_text(const tx_recording *const self, const char *const root, const char *const name,
                           tx_path *const path, tx_bytes *const text, tx_error *const error)
{
    const tx_path file = tx_path_format("%s%s", root, name);
    *path = tx_archive_path(self->archive, file.text);
    *text = (tx_bytes){0};
    if (!json_object_get(tx_archive_files(self->archive), file.text))
        return TX_OK;
    return tx_archive_read(self->archive, file.text, TX_MOST_RECORDED_TEXT, text, error);
}

/* A renderer that says nothing of itself is named after its folder, and claims the least that Vulkan allows.
 */
static tx_found_device undescribed_device(const char *const path)
{
    tx_path name = tx_path_format("%s", path);
    tx_path_resolve(path, &name);
    const char *const own = tx_path_name(name.text);
    const int length = (int)(strlen(own) - (tx_path_ends_with(own, ".zip") ? strlen(".zip") : 0));
    tx_found_device device = {.info = {.renderer = "a folder of images",
                                       .driver = "unknown",
                                       .api_version = "unknown",
                                       .software = true,
                                       .limits = {.subtexel_bits = 4, .mip_bits = 4, .subpixel_bits = 4}}};
    snprintf(device.id, sizeof device.id, "replay:%.*s", tx_imin(length, 100), own);
    tx_device_id_tidy(device.id);
    return device;
}

static const char *inputs_of(const json_t *const entry)
{
    return json_string_value(json_object_get(entry, "inputs"));
}

static tx_status load(tx_recording *const self, const char *const root, tx_error *const error)
{
    tx_path path;
    tx_bytes text;
    TX_TRY(read_text(self, root, TX_RECORDING_FILE, &path, &text, error));
    if (text.data)
        TX_TRY(
            tx_description_parse(path.text, &text, &self->warner, &self->device, self->environment, error));
    TX_TRY(read_text(self, root, TX_ENTRIES_FILE, &path, &text, error));
    if (text.data)
        TX_TRY(tx_entries_parse(path.text, &text, self->entries, error));
    const char *stem;
    json_t *entry;
    json_object_foreach(self->entries, stem, entry)
    {
        const char *const inputs = inputs_of(entry);
        if (inputs)
            json_object_set(self->by_inputs, inputs, entry);
    }
    list_images(self, root);
    return TX_OK;
}

static size_t folder_length(const char *const file)
{
    const char *const slash = strrchr(file, '/');
    return slash ? (size_t)(slash + 1 - file) : 0;
}

static int depth_of(const char *const file)
{
    const char *const slash = strchr(file, '/');
    return slash ? 1 + depth_of(slash + 1) : 0;
}

static bool is_description(const char *const file)
{
    return strcmp(file + folder_length(file), TX_RECORDING_FILE) == 0;
}

static bool is_image(const char *const file)
{
    return picture_stem_length(file) || json_stem_length(file);
}

/* The set of the shallowest folders that hold such a file. */
static json_t *folders_with(const tx_archive *const archive, bool (*const is_wanted)(const char *file))
{
    json_t *const folders = json_object(), *unused;
    int shallowest = INT32_MAX;
    const char *file;
    json_object_foreach(tx_archive_files(archive), file, unused)
    {
        if (!is_wanted(file) || depth_of(file) > shallowest)
            continue;
        if (depth_of(file) < shallowest)
            json_object_clear(folders);
        shallowest = depth_of(file);
        json_object_set_new_nocheck(folders, tx_path_format("%.*s", (int)folder_length(file), file).text,
                                    json_true());
    }
    return folders;
}

static tx_status find_roots(const tx_archive *const archive, const char *const path, json_t **const out,
                            tx_error *const error)
{
    *out = folders_with(archive, is_description);
    if (json_object_size(*out))
        return TX_OK;
    json_decref(*out);
    *out = folders_with(archive, is_image);
    if (json_object_size(*out) == 1)
        return TX_OK;
    return TX_FAIL(error, TX_INVALID,
                   json_object_size(*out) ? "%s has several folders of images; name one of them"
                                          : "%s holds no image and no " TX_RECORDING_FILE,
                   path);
}

static tx_status add(tx_recordings *const all, const tx_recording *const pattern, const char *const root,
                     tx_error *const error)
{
    if (all->count == TX_MOST_RECORDINGS)
        return TX_FAIL(error, TX_INVALID, "a run takes %d recordings at most", TX_MOST_RECORDINGS);
    tx_recording *const self = malloc(sizeof *self);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    *self = *pattern;
    self->environment = json_object();
    self->entries = json_object();
    self->images = json_object();
    self->by_inputs = json_object();
    all->items[all->count++] = self;
    return load(self, root, error);
}

tx_status tx_recordings_open(const char *const path, const tx_bytes *const zipped,
                             const tx_warner *const warner, tx_recordings *const all, tx_error *const error)
{
    tx_recording pattern = {.warner = *warner, .device = undescribed_device(path)};
    json_t *roots = NULL, *unused;
    const size_t first = all->count;
    tx_status status = tx_archive_open(path, zipped, &pattern.archive, error);
    if (status == TX_OK)
        status = find_roots(pattern.archive, path, &roots, error);
    const char *root;
    json_object_foreach(roots, root, unused)
    {
        if (status == TX_OK)
            status = add(all, &pattern, root, error);
    }
    json_decref(roots);
    if (all->count > first)
        all->items[first]->owns_archive = true;
    else
        tx_archive_destroy(&pattern.archive);
    return status;
}

void tx_recordings_destroy(tx_recordings *const all)
{
    while (all->count) {
        tx_recording *const self = all->items[--all->count];
        if (self->owns_archive)
            tx_archive_destroy(&self->archive);
        json_decref(self->environment);
        json_decref(self->entries);
        json_decref(self->images);
        json_decref(self->by_inputs);
        free(self);
    }
}

const tx_found_device *tx_recording_device(const tx_recording *const recording)
{
    return &recording->device;
}

json_t *tx_recording_environment(const tx_recording *const recording)
{
    return recording->environment;
}

static bool is_case_file(const char *const file, const tx_bytes *const bytes)
{
    const char *const text = (const char *)bytes->data;
    return json_stem_length(file) && strstr(text, "\"format\"") && !strstr(text, "\"values\"");
}

/* Gives TX_UNSUPPORTED if there is none. */
static tx_status read_image(const tx_recording *const self, const json_t *const files,
                            const tx_case *const test, tx_attempt *const out)
{
    const char *const file = json_string_value(json_array_get(files, 0));
    const tx_status absent = TX_FAIL(&out->cause, TX_UNSUPPORTED, "an image of this case in the recording");
    if (!file)
        return absent;
    const tx_path path = tx_archive_path(self->archive, file);
    if (json_array_size(files) > 1)
        return TX_FAIL(&out->cause, TX_INVALID, "%s and %s are images of the same case; remove one",
                       path.text, json_string_value(json_array_get(files, 1)));
    int32_t size[2];
    tx_case_image_size(test, size);
    const double limit = tx_min((double)MOST_OTHER_BYTES + (double)MOST_BYTES_A_PIXEL * size[0] * size[1],
                                (double)TX_MAX_PICTURE_BYTES);
    tx_bytes bytes;
    TX_TRY(tx_archive_read(self->archive, file, (size_t)limit, &bytes, &out->cause));
    if (!is_case_file(file, &bytes))
        return tx_image_decode_for(test, path.text, &bytes,
                                   &(const tx_picture_options){.warner = self->warner}, &out->outcome.image,
                                   &out->file_format, &out->cause);
    free(bytes.data);
    return absent;
}

/* With `entry` NULL, there may still be an image. */
static tx_status answer_from(const tx_recording *const self, json_t *const entry, const tx_case *const test,
                             tx_attempt *const out)
{
    if (entry)
        tx_entry_to_attempt(entry, out);
    TX_TRY(out->status);
    const bool ours = inputs_of(entry) != NULL;
    const json_t *files =
        json_object_get(self->images, (entry ? tx_entry_stem(entry) : tx_path_component(test->name)).text);
    if (!files && !ours && *test->name)
        files = json_object_get(self->images, test->name);
    const tx_status status = read_image(self, files, test, out);
    out->from_file = !ours || out->file_format != TX_FORMAT_RGBA32F;
    /* A renderer answers for a file that it wrote, but a driver does not for one of ours. */
    return status == TX_INVALID && !ours ? TX_DEVICE_ERROR : status;
}

static tx_status answer(const tx_recording *const self, const tx_case *const test, const tx_case_role role,
                        tx_attempt *const out)
{
    tx_digest inputs;
    TX_TRY(tx_case_check_portable(test, &out->cause));
    TX_TRY(tx_digest_case(test, &inputs, &out->cause));
    json_t *const named =
        *test->name ? json_object_get(self->entries, tx_path_component(test->name).text) : NULL;
    json_t *const alike = json_object_get(self->by_inputs, inputs.hex);
    const bool changed = inputs_of(named) && strcmp(inputs_of(named), inputs.hex) != 0;
    if (role == TX_CASE_OF_INQUIRY && alike)
        return answer_from(self, alike, test, out);
    if (changed && role == TX_CASE_OF_RUN)
        tx_warn(&self->warner, "%s is skipped, because its inputs have changed since it was recorded",
                test->name);
    const tx_status status =
        changed ? TX_FAIL(&out->cause, TX_UNSUPPORTED,
                          "an image for this case's inputs, which have changed since it was recorded")
                : answer_from(self, named, test, out);
    if (status == TX_UNSUPPORTED && role == TX_CASE_OF_INQUIRY)
        return TX_FAIL(&out->cause, TX_INVALID, "the recording lacks %s", out->cause.message);
    return status;
}

void tx_recording_answer(const tx_recording *const recording, const tx_case *const test,
                         const tx_case_role role, tx_attempt *const out)
{
    json_t *const closing = json_object_get(recording->entries, TX_CLOSING_CASE);
    *out = (tx_attempt){0};
    if (test)
        out->status = answer(recording, test, role, out);
    else if (closing)
        tx_entry_to_attempt(closing, out);
}
