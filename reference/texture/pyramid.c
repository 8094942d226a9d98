#include "reference/math/fp_env.h"
#include "reference/math/wide.h"
#include "reference/stages/units.h"

#include <stdlib.h>
#include <string.h>
#include <texact/pyramid.h>

/* The source texels of one destination texel along one axis, with whole-number weights. */
typedef struct axis_taps {
    int32_t first, count;
    double weight[4], total;
} axis_taps;

static axis_taps taps_of(const tx_reduction reduction, const int64_t i, const int64_t from, const int64_t to)
{
    if (from == to)
        return (axis_taps){(int32_t)i, 1, {1}, 1};
    if (from == 2 * to)
        return (axis_taps){(int32_t)(2 * i), 2, {1, 1}, 2};
    if (reduction == TX_REDUCE_BILINEAR) {
        const int64_t position = (2 * i + 1) * from - to, past = position % (2 * to);
        return (axis_taps){(int32_t)(position / (2 * to)),
                           past ? 2 : 1,
                           {(double)(2 * to - past), (double)past},
                           (double)(2 * to)};
    }
    /* from = 2 to + 1: each texel covers one whole source texel and a part of both its neighbours. */
    return (axis_taps){(int32_t)(2 * i), 3, {(double)(to - i), (double)to, (double)(i + 1)}, (double)from};
}

static void reduce_texel(const tx_texture *const texture, const tx_level *const from, const axis_taps taps[3],
                         uint8_t *const texel)
{
    /* Whole numbers of units add up exactly in binary64; floats may cancel. */
    const bool floats = tx_format_is_float(texture->format);
    tx_sum exact[4];
    double plain[4] = {0};
    for (int c = 0; c < 4; c++) {
        exact[c].count = 0;
        exact[c].non_finite = 0;
    }
    for (int32_t z = 0; z < taps[2].count; z++)
        for (int32_t y = 0; y < taps[1].count; y++)
            for (int32_t x = 0; x < taps[0].count; x++) {
                const tx_wide weight = tx_widen(taps[0].weight[x] * taps[1].weight[y] * taps[2].weight[z]);
                double units[4];
                tx_texel_load_units(
                    texture->format,
                    tx_level_texel(texture, from, taps[0].first + x, taps[1].first + y, taps[2].first + z),
                    units);
                for (int c = 0; c < 4; c++) {
                    if (floats)
                        tx_sum_add_product(&exact[c], units[c], &weight, 1);
                    else
                        plain[c] += weight.hi * units[c];
                }
            }
    const double total = taps[0].total * taps[1].total * taps[2].total;
    for (int c = 0; c < 4; c++)
        plain[c] = floats ? tx_sum_divide(&exact[c], tx_widen(total)) : plain[c] / total;
    tx_texel_store_units(texture->format, plain, texel);
}

static void reduce_level(const tx_texture *const texture, const tx_reduction reduction,
                         const tx_level *const from, const tx_level *const to)
{
    axis_taps taps[3];
    for (int32_t z = 0; z < to->size[2]; z++) {
        taps[2] = taps_of(reduction, z, from->size[2], to->size[2]);
        for (int32_t y = 0; y < to->size[1]; y++) {
            taps[1] = taps_of(reduction, y, from->size[1], to->size[1]);
            for (int32_t x = 0; x < to->size[0]; x++) {
                taps[0] = taps_of(reduction, x, from->size[0], to->size[0]);
                reduce_texel(texture, from, taps, tx_level_texel(texture, to, x, y, z));
            }
        }
    }
}

tx_status tx_texture_check_has_mean(const tx_texture *const texture, tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    if (info->compression || tx_format_is_integer(texture->format))
        return TX_FAIL(error, TX_INVALID, "texels of %s cannot be averaged or scaled, since it is %s",
                       info->name, info->compression ? "compressed" : "an integer format");
    return TX_OK;
}

tx_status tx_texture_generate_mips(tx_texture *const texture, const tx_reduction reduction,
                                   tx_error *const error)
{
    return tx_texture_generate_mips_from(texture, 0, reduction, error);
}

tx_status tx_texture_generate_mips_from(tx_texture *const texture, const int32_t base,
                                        const tx_reduction reduction, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!texture || (unsigned)reduction > TX_REDUCE_BILINEAR)
        return TX_FAIL(error, TX_INVALID, "generating levels needs a texture and a known reduction");
    TX_TRY(tx_texture_check_has_mean(texture, error));
    if (base < 0 || base >= texture->level_count)
        return TX_FAIL(error, TX_INVALID, "there is no level %d to generate from: the last is %d", base,
                       texture->level_count - 1);
    for (int32_t k = base + 1; k < texture->level_count; k++)
        reduce_level(texture, reduction, &texture->levels[k - 1], &texture->levels[k]);
    return TX_OK;
}

tx_status tx_texture_premultiply(tx_texture *const texture, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!texture)
        return TX_FAIL(error, TX_INVALID, "there is no texture to premultiply");
    TX_TRY(tx_texture_check_has_mean(texture, error));
    const size_t bytes = (size_t)tx_format_describe(texture->format)->bytes;
    for (const tx_level *level = texture->levels; level < texture->levels + texture->level_count; level++)
        for (size_t i = 0; i < tx_level_texel_count(level); i++) {
            double units[4];
            tx_texel_load_units(texture->format, level->texels + i * bytes, units);
            for (int c = 0; c < 3; c++)
                units[c] = units[c] * units[3] / tx_format_scale(texture->format, 3);
            tx_texel_store_units(texture->format, units, level->texels + i * bytes);
        }
    return TX_OK;
}

/* Levels are rounded when stored, so the path matters: step along diagonals as the mip chain does, and like
 * it along the last row or column once one axis is down to a texel. */
static const tx_level *rip_parent(const tx_level *const grid, const int32_t count[2], const int32_t i,
                                  const int32_t j)
{
    const bool keep_u = i == 0 || (i == count[0] - 1 && j > i),
               keep_v = j == 0 || (j == count[1] - 1 && i > j);
    return &grid[(j - !keep_v) * count[0] + i - !keep_u];
}

static void free_grid(tx_level *const grid, const int32_t count[2])
{
    for (int32_t k = 0; k < count[0] * count[1]; k++)
        free(grid[k].texels);
    free(grid);
}

tx_status tx_texture_generate_rip(tx_texture *const texture, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!texture || texture->type != TX_TEXTURE_2D)
        return TX_FAIL(error, TX_INVALID, "a rip-map needs a 2d texture");
    TX_TRY(tx_texture_check_has_mean(texture, error));
    const tx_level *const top = &texture->levels[0];
    const size_t bytes = (size_t)tx_format_describe(texture->format)->bytes;
    int32_t count[2] = {1, 1};
    for (int i = 0; i < 2; i++)
        while (top->size[i] >> count[i])
            count[i]++;
    tx_level *const grid = calloc((size_t)count[0] * (size_t)count[1], sizeof *grid);
    if (!grid)
        return TX_OUT_OF_MEMORY(error);
    for (int32_t k = 0; k < count[0] * count[1]; k++) {
        const int32_t i = k % count[0], j = k / count[0];
        grid[k] = (tx_level){.size = {top->size[0] >> i, top->size[1] >> j, 1}};
        grid[k].texels = calloc(tx_level_texel_count(&grid[k]), bytes);
        if (!grid[k].texels) {
            free_grid(grid, count);
            return TX_OUT_OF_MEMORY(error);
        }
        if (k == 0)
            memcpy(grid[0].texels, top->texels, tx_level_texel_count(top) * bytes);
        else
            reduce_level(texture, TX_REDUCE_BOX, rip_parent(grid, count, i, j), &grid[k]);
    }
    free_grid(texture->rip, texture->rip_count);
    texture->rip = grid;
    memcpy(texture->rip_count, count, sizeof count);
    return TX_OK;
}
