#include "conformance/files/cases/case_arrays.h"

#include "conformance/case/case_codec.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/images/image_file.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

typedef struct writer {
    const tx_guard *guard;
    const char *folder;
    tx_error *error;
} writer;

/* Frees the values. */
static tx_status write_array(const writer *const self, const char *const name, float *const values,
                             const size_t *const shape, const size_t axes)
{
    tx_bytes bytes;
    tx_status status = tx_npy_encode(values, shape, axes, &bytes, self->error);
    free(values);
    if (status == TX_OK)
        status = tx_output_write(self->guard, tx_path_format("%s/%s.npy", self->folder, name).text, &bytes,
                                 self->error);
    free(bytes.data);
    return status;
}

static tx_status write_levels(const writer *const self, const char *const name,
                              const tx_texture *const texture, const int32_t level_count)
{
    const size_t bytes = (size_t)tx_format_describe(texture->format)->bytes;
    for (int32_t k = 0; k < level_count; k++) {
        const tx_level *const level = &texture->levels[k];
        float *const values = malloc(tx_level_texel_count(level) * sizeof(float[4]));
        if (!values)
            return TX_OUT_OF_MEMORY(self->error);
        for (size_t i = 0; i < tx_level_texel_count(level); i++)
            tx_texel_decode(texture->format, level->texels + i * bytes, values + 4 * i);
        const size_t shape[] = {(size_t)level->size[2], (size_t)level->size[1], (size_t)level->size[0], 4};
        TX_TRY(write_array(self, tx_path_format("%s.%d", name, k).text, values, shape, TX_COUNT(shape)));
    }
    return TX_OK;
}

typedef enum member { COORD, LOD, DDX, DDY, BIAS, REFERENCE } member;

/* NaN stands for a LOD or a gradient that the lookup does not have. */
static void copy_member(const tx_case *const test, const tx_lookup *const lookup, const member which,
                        float out[4])
{
    if (which == COORD) {
        tx_lookup_coord(test->map.texture->type, lookup, out);
    } else if (which == DDX || which == DDY) {
        for (int i = 0; i < 3; i++)
            out[i] = lookup->has_gradients ? (which == DDX ? lookup->ddx : lookup->ddy)[i] : NAN;
    } else if (which == LOD) {
        out[0] = lookup->has_gradients ? NAN : lookup->lod;
    } else {
        out[0] = which == BIAS ? lookup->bias : lookup->reference;
    }
}

/* With a `length` of 0, the member is a single number and has no axis of its own. */
static tx_status write_member(const writer *const self, const tx_case *const test, const member which,
                              const size_t length)
{
    static const char *const NAMES[] = {"coord", "lod", "ddx", "ddy", "bias", "reference"};
    const size_t stride = length ? length : 1;
    float *const values = malloc(test->lookup_count * stride * sizeof *values);
    if (!values)
        return TX_OUT_OF_MEMORY(self->error);
    for (size_t i = 0; i < test->lookup_count; i++) {
        float numbers[4];
        copy_member(test, &test->lookups[i], which, numbers);
        memcpy(values + i * stride, numbers, stride * sizeof *values);
    }
    const size_t shape[] = {test->lookup_count / (size_t)test->columns, (size_t)test->columns, length};
    return write_array(self, NAMES[which], values, shape, length ? 3 : 2);
}

static tx_status write_lookups(const writer *const self, const tx_case *const test)
{
    const tx_texture_type type = test->map.texture->type;
    bool has_gradients = false, has_bias = false;
    for (const tx_lookup *lookup = test->lookups; lookup < test->lookups + test->lookup_count; lookup++) {
        has_gradients |= lookup->has_gradients;
        has_bias |= lookup->bias != 0;
    }
    TX_TRY(write_member(self, test, COORD, tx_coord_length(type)));
    TX_TRY(write_member(self, test, LOD, 0));
    if (has_gradients) {
        TX_TRY(write_member(self, test, DDX, tx_gradient_length(type)));
        TX_TRY(write_member(self, test, DDY, tx_gradient_length(type)));
    }
    if (has_bias)
        TX_TRY(write_member(self, test, BIAS, 0));
    return test->map.sampler.compare ? write_member(self, test, REFERENCE, 0) : TX_OK;
}

tx_status tx_case_write_arrays(const tx_guard *const guard, const char *const folder,
                               const tx_case *const test, tx_error *const error)
{
    const writer self = {guard, folder, error};
    tx_case_decode_blocks(test, INFINITY);
    if (test->kind == TX_CASE_PYRAMID)
        return write_levels(&self, "texture", test->map.texture, 1 + test->mipmaps_from);
    if (test->kind == TX_CASE_LOOKUP) {
        TX_TRY(write_levels(&self, "texture", test->map.texture, test->map.texture->level_count));
        return write_lookups(&self, test);
    }
    for (size_t i = 0; i < tx_case_map_count(test); i++) {
        const tx_texture *const texture = tx_case_map(test, i)->texture;
        const tx_path name = tx_path_format("draw%zu.texture%s", i / 2, i % 2 ? "2" : "");
        if (texture)
            TX_TRY(write_levels(&self, name.text, texture, texture->level_count));
    }
    return TX_OK;
}
