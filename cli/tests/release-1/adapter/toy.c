/* An adapter for a toy simulator: a texture unit with 8-bit weights that can only filter one level of a
 * repeating 2D RGBA8 texture. Everything else is reported as unsupported, and so skipped. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <texact/adapter.h>

struct tx_device {
    double steps; /* of a weight */
};

static tx_status refuse(tx_error *const error, const tx_status status, const char *const message)
{
    snprintf(error->message, sizeof error->message, "%s", message);
    return status;
}

static tx_status toy_open(const tx_open_params *const params, int32_t *const count,
                          tx_device_info *const info, tx_device **const out, tx_error *const error)
{
    (void)params;
    *count = 1;
    *info = (tx_device_info){
        .name = "sim",
        .renderer = "Toy texture unit",
        .driver = "1.0",
        .api_version = "none",
        .simulated = true,
        .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8}};
    *out = malloc(sizeof **out);
    if (!*out)
        return refuse(error, TX_NO_MEMORY, "out of memory");
    (*out)->steps = 256;
    return TX_OK;
}

static void filter(const tx_device *const device, const tx_level *const level, const float coord[3],
                   float out[4])
{
    double position[2], sum[4] = {0};
    for (int axis = 0; axis < 2; axis++) {
        const double s = isfinite(coord[axis]) ? coord[axis] - floor((double)coord[axis]) : 0;
        position[axis] = rint(((s + 1) * level->size[axis] - 0.5) * device->steps) / device->steps;
    }
    for (int tap = 0; tap < 4; tap++) {
        const long x = (long)position[0] + tap % 2, y = (long)position[1] + tap / 2;
        const double weight = (1 - fabs(position[0] - (double)x)) * (1 - fabs(position[1] - (double)y));
        const uint8_t *const texel =
            level->texels + 4 * (y % level->size[1] * level->size[0] + x % level->size[0]);
        for (int c = 0; c < 4; c++)
            sum[c] += weight * texel[c];
    }
    for (int c = 0; c < 4; c++)
        out[c] = (float)(sum[c] / 255);
}

static tx_status toy_run(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                         tx_error *const error)
{
    if (test->kind != TX_CASE_LOOKUP || test->read.operation != TX_OP_SAMPLE || test->read.offset[0] ||
        test->read.offset[1])
        return refuse(error, TX_UNSUPPORTED, "anything but plain lookups");
    const tx_texture *const texture = test->map.texture;
    const tx_sampler *const sampler = &test->map.sampler;
    if (texture->type != TX_TEXTURE_2D || texture->format != TX_FORMAT_RGBA8)
        return refuse(error, TX_UNSUPPORTED, "textures other than 2D RGBA8");
    if (sampler->mag != TX_FILTER_LINEAR || sampler->min != TX_FILTER_LINEAR || sampler->mip != TX_MIP_NONE ||
        sampler->max_anisotropy > 1 || sampler->wrap[0] != TX_WRAP_REPEAT ||
        sampler->wrap[1] != TX_WRAP_REPEAT)
        return refuse(error, TX_UNSUPPORTED, "samplers other than bilinear with repeat");
    for (size_t i = 0; i < test->lookup_count; i++)
        filter(device, &texture->levels[sampler->base_level], test->lookups[i].coord,
               outcome->image.pixels[i]);
    return TX_OK;
}

static void toy_close(tx_device *const device)
{
    free(device);
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, toy_open, toy_run, toy_close};
