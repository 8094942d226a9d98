/* Summed-area tables. Entry (i, j) holds the sum, in units, of the texels left of i and above j. */
#include "reference/math/fp_env.h"
#include "reference/stages/lookup.h"
#include "reference/stages/units.h"

#include <stdlib.h>
#include <texact/pyramid.h>

tx_status tx_texture_generate_summed_area(tx_texture *const texture, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!texture || texture->type != TX_TEXTURE_2D)
        return TX_FAIL(error, TX_INVALID, "a summed-area table needs a 2d texture");
    TX_TRY(tx_texture_check_has_mean(texture, error));
    const tx_level *const level = &texture->levels[0];
    const ptrdiff_t stride = 4 * ((ptrdiff_t)level->size[0] + 1);
    double *const table = calloc((size_t)stride * ((size_t)level->size[1] + 1), sizeof *table);
    if (!table)
        return TX_OUT_OF_MEMORY(error);
    for (int32_t y = 0; y < level->size[1]; y++) {
        double row[4] = {0}, units[4];
        double *entry = table + (y + 1) * stride + 4;
        for (int32_t x = 0; x < level->size[0]; x++, entry += 4) {
            tx_texel_load_units(texture->format, tx_level_texel(texture, level, x, y, 0), units);
            for (int c = 0; c < 4; c++) {
                row[c] += units[c];
                entry[c] = entry[c - stride] + row[c];
            }
        }
    }
    free(texture->summed_area);
    texture->summed_area = table;
    return TX_OK;
}

/* An integral along one axis of the wrapped texture, as a combination of table columns. */
typedef struct integral {
    int32_t count;
    int32_t column[10];
    double weight[10];
} integral;

static void add_column(integral *const sum, const int32_t column, const double weight)
{
    if (column == 0 || weight == 0)
        return;
    int32_t i = 0;
    while (i < sum->count && sum->column[i] != column)
        i++;
    sum->count += i == sum->count;
    sum->column[i] = column;
    sum->weight[i] += weight;
}

/* Adds the integral from 0 to x. Past either end this extrapolates, which is what clamping to the edge does.
 */
static void add_prefix(integral *const sum, const double x, const int32_t size, const double sign)
{
    const double column = tx_clamp(floor(x), 0, size - 1);
    add_column(sum, (int32_t)column, sign * (1 - (x - column)));
    add_column(sum, (int32_t)column + 1, sign * (x - column));
}

static void add_wrapped_prefix(integral *const sum, const tx_wrap wrap, const double x, const int32_t size,
                               const double sign)
{
    const double periods = floor(x / size), rest = x - periods * size;
    if (wrap == TX_WRAP_MIRRORED_REPEAT && fmod(periods, 2) != 0) {
        add_column(sum, size, sign * (periods + 1));
        add_prefix(sum, size - rest, size, -sign);
    } else if (wrap == TX_WRAP_REPEAT || wrap == TX_WRAP_MIRRORED_REPEAT) {
        add_column(sum, size, sign * periods);
        add_prefix(sum, rest, size, sign);
    } else if (wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE && x < 0) {
        add_prefix(sum, -x, size, -sign);
    } else {
        add_prefix(sum, wrap == TX_WRAP_CLAMP_TO_BORDER ? tx_clamp(x, 0, size) : x, size, sign);
    }
}

int64_t tx_summed_area_mean(const tx_sampled_image *const sampled, const double low[2], const double high[2],
                            double value[4])
{
    const int32_t *const size = sampled->texture->levels[0].size;
    integral axes[2] = {{0}};
    double area = 1, inside = 1;
    for (int i = 0; i < 2; i++) {
        const tx_wrap wrap = sampled->sampler.wrap[i];
        add_wrapped_prefix(&axes[i], wrap, high[i], size[i], 1);
        add_wrapped_prefix(&axes[i], wrap, low[i], size[i], -1);
        area *= high[i] - low[i];
        inside *= wrap == TX_WRAP_CLAMP_TO_BORDER
                      ? tx_clamp(high[i], 0, size[i]) - tx_clamp(low[i], 0, size[i])
                      : high[i] - low[i];
    }
    for (int c = 0; c < 4; c++) {
        /* The entries dwarf their difference, so the sum is exact. */
        tx_sum sum = {0};
        tx_sum_add_product(&sum, (area - inside) * sampled->border[c], NULL, 0);
        for (int32_t j = 0; j < axes[1].count; j++)
            for (int32_t i = 0; i < axes[0].count; i++) {
                const ptrdiff_t entry = (ptrdiff_t)axes[1].column[j] * (size[0] + 1) + axes[0].column[i];
                const tx_wide weights[2] = {{axes[0].weight[i], 0}, {axes[1].weight[j], 0}};
                tx_sum_add_product(&sum, sampled->texture->summed_area[4 * entry + c], weights, 2);
            }
        value[c] = tx_sum_value(&sum).hi / (area * sampled->scale[c]);
    }
    return (int64_t)axes[0].count * axes[1].count;
}
