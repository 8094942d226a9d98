#include "conformance/case/names.h"
#include "conformance/case/work.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/cases/state_json.h"
#include "util/common.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

/* Reads a coordinate, or a gradient of at least `least` numbers, into the places that tx_lookup has for it.
 */
static bool read_vector(const tx_node *const node, const char *const key, const tx_texture_type type,
                        const size_t least, float out[3], float *const cube)
{
    float given[4] = {0};
    const bool present = tx_get_floats(node, key, least, tx_coord_length(type), given) > 0;
    const bool row = type == TX_TEXTURE_1D_ARRAY;
    memcpy(out, (const float[3]){given[0], row ? 0 : given[1], given[row ? 1 : 2]}, sizeof(float[3]));
    if (cube)
        *cube = given[3];
    else if (tx_texture_is_flat_array(type))
        out[2] = 0;
    return present;
}

static void read_lookup(const tx_node *const node, const tx_case *const test, tx_lookup *const lookup)
{
    static const char *const KEYS[] = {"coord", "lod", "ddx", "ddy", "bias", "reference", NULL};
    if (!tx_node_is_object(node, KEYS))
        return;
    const tx_texture_type type = test->map.texture->type;
    if (test->read.operation <= TX_OP_QUERY_LOD)
        tx_node_required(node, "coord");
    read_vector(node, "coord", type, tx_coord_length(type), lookup->coord, &lookup->cube);
    lookup->lod = tx_get_float(node, "lod", 0);
    lookup->bias = tx_get_float(node, "bias", 0);
    if (test->map.sampler.compare)
        tx_node_required(node, "reference");
    else if (tx_node_key(node, "reference").value)
        tx_node_fail(node, "\"reference\" needs a sampler with \"compare\"");
    lookup->reference = tx_get_float(node, "reference", 0);
    const bool has_ddx = read_vector(node, "ddx", type, tx_gradient_length(type), lookup->ddx, NULL);
    const bool has_ddy = read_vector(node, "ddy", type, tx_gradient_length(type), lookup->ddy, NULL);
    if (has_ddx != has_ddy)
        tx_node_fail(node, "give both \"ddx\" and \"ddy\", or neither");
    if (has_ddx && tx_node_key(node, "lod").value)
        tx_node_fail(node, "give either \"lod\" or \"ddx\" and \"ddy\", not both");

    lookup->has_gradients = has_ddx;
}

static void read_pyramid_case(const tx_node *const root, tx_case *const test)
{
    static const char *const KEYS[] = {"format", "name", "description", "texture", "operation", NULL};
    const tx_node texture = tx_node_key(root, "texture");
    tx_node_is_object(root, KEYS);
    tx_node_required(&texture, "mipmaps");
    test->kind = TX_CASE_PYRAMID;
    test->reduction = tx_get_name(&texture, "mipmaps", tx_reduction_names, TX_REDUCE_BOX);
    test->mipmaps_from = tx_get_int(&texture, "mipmaps_from", 0, TX_MAX_LEVELS, 0);
}

static void read_lookup_case(const tx_node *const root, tx_case *const test)
{
    static const char *const GRADIENTS[] = {"explicit", "implicit", NULL};
    tx_node_required(root, "texture");
    tx_read_map(root, "texture", "sampler", &test->map);
    const unsigned operation = tx_get_name(root, "operation", tx_operation_names, TX_OP_SAMPLE);
    if (!test->map.texture || root->reader->status != TX_OK)
        return;
    if (operation == TX_OP_COUNT) {
        read_pyramid_case(root, test);
        return;
    }
    const tx_texture_type type = test->map.texture->type;
    test->read.operation = operation;
    tx_read_fields(root, &tx_lookup_case_fields, test);
    tx_get_ints(root, "offset", (size_t)tx_texture_axes(type), (size_t)tx_texture_axes(type),
                test->read.offset);

    test->implicit = tx_get_name(root, "gradients", GRADIENTS, 0) != 0;
    test->columns = tx_get_int(root, "columns", 1, TX_MAX_LOOKUPS, 0);
    const tx_node list = tx_node_required(root, "lookups");
    const size_t count = tx_node_length(&list, 1, TX_MAX_LOOKUPS);
    test->lookups = count ? calloc(count, sizeof *test->lookups) : NULL;
    if (!test->lookups)
        tx_node_check(&list, TX_NO_MEMORY, &(const tx_error){"out of memory"});
    for (; test->lookups && test->lookup_count < count && root->reader->status == TX_OK;
         test->lookup_count++) {
        const tx_node item = tx_node_item(&list, test->lookup_count);
        read_lookup(&item, test, &test->lookups[test->lookup_count]);
    }
}

static void read_name(const tx_node *const root, const char *const path, char name[TX_NAME_SIZE])
{
    const char *const file = tx_is_standard_input(path) ? "stdin" : tx_path_name(path);
    const char *const given = tx_get_string(root, "name", NULL);
    if (given && (!*given || strlen(given) >= TX_NAME_SIZE))
        tx_node_fail(root, "\"name\" must have 1 to %d bytes", TX_NAME_SIZE - 1);
    if (given)
        snprintf(name, TX_NAME_SIZE, "%s", given);
    else
        snprintf(name, TX_NAME_SIZE, "%.*s",
                 (int)strlen(file) - (strlen(file) > 5 && tx_path_ends_with(file, ".json") ? 5 : 0), file);
    tx_text_sanitise(name);
}

/* A read decodes up to eight blocks, and the vector code takes no deferred texture. */
static double texels_worth_deferring(const tx_case *const test)
{
    return tx_max(0x1p20, 64 * tx_case_work(test));
}

tx_status tx_case_from_json(const char *const path, json_t *const json, const tx_case_options *const options,
                            tx_case *const out, tx_error *const error)
{
    static const char *const LOOKUP_KEYS[] = {"format",    "name",    "description", "texture",
                                              "sampler",   "lookups", "operation",   "offset",
                                              "gradients", "columns", NULL};
    static const char *const SCENE_KEYS[] = {"format", "name", "description", "target", "draws", NULL};
    tx_reader reader = {.path = path,
                        .error = error,
                        .work_limit =
                            options && options->work_limit > 0 ? options->work_limit : TX_USUAL_WORK_LIMIT};
    if (options) {
        reader.warner = options->warner;
        reader.guard = options->guard;
    }
    const tx_node root = {.reader = &reader, .value = json};
    const bool scene = json_object_get(json, "target") || json_object_get(json, "draws");
    *out = (tx_case){.kind = scene ? TX_CASE_SCENE : TX_CASE_LOOKUP};
    /* A newer file's unknown keys are better explained by its version. */
    if (json_object_get(json, "format"))
        tx_check_format_version(&root, TX_CASE_FORMAT_VERSION);
    if (scene ? tx_node_is_object(&root, SCENE_KEYS)
              : tx_node_has_fields(&root, &tx_lookup_case_fields, LOOKUP_KEYS)) {
        tx_check_format_version(&root, TX_CASE_FORMAT_VERSION);
        read_name(&root, path, out->name);
        tx_get_string(&root, "description", NULL);
        if (scene)
            tx_read_scene(&root, &out->scene);
        else
            read_lookup_case(&root, out);
    }
    tx_error cause;
    if (reader.status == TX_OK && tx_node_check(&root, tx_case_finish(out, &cause), &cause))
        tx_charge_work(&root, tx_case_work(out));
    if (reader.status == TX_OK)
        tx_case_decode_blocks(out, options && options->may_defer ? texels_worth_deferring(out) : INFINITY);
    else
        tx_case_destroy(out);
    if (reader.status == TX_NO_MEMORY)
        read_name(&root, path, out->name);
    return reader.status;
}

tx_status tx_case_read(const char *const path, const tx_case_options *const options, tx_case *const out,
                       tx_error *const error)
{
    json_t *json;
    *out = (tx_case){0};
    tx_guard_note_input(options ? options->guard : NULL, path);
    TX_TRY(tx_json_read(path, &json, error));
    const tx_status status = tx_case_from_json(path, json, options, out, error);
    json_decref(json);
    return status;
}
