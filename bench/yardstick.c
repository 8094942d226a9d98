#include "bench/yardstick.h"

#include <math.h>

static int repeat(const int index, const int size)
{
    const int rest = index % size;
    return rest < 0 ? rest + size : rest;
}

static void bilinear(const tx_level *const level, const double s, const double t, double out[4])
{
    const int width = level->size[0], height = level->size[1];
    const double x = s * width - 0.5, y = t * height - 0.5, left = floor(x), top = floor(y),
                 across = x - left, down = y - top;
    const ptrdiff_t columns[2] = {repeat((int)left, width), repeat((int)left + 1, width)};
    const uint8_t *const upper = level->texels + 4 * (ptrdiff_t)width * repeat((int)top, height);
    const uint8_t *const lower = level->texels + 4 * (ptrdiff_t)width * repeat((int)top + 1, height);
    for (int c = 0; c < 4; c++) {
        const double above = (1 - across) * upper[4 * columns[0] + c] + across * upper[4 * columns[1] + c];
        const double below = (1 - across) * lower[4 * columns[0] + c] + across * lower[4 * columns[1] + c];
        out[c] = ((1 - down) * above + down * below) / 255;
    }
}

void yardstick_trilinear(const tx_level *const levels, const int count, const double s, const double t,
                         const double lod, double out[4])
{
    const double depth = lod < 0 ? 0 : lod > count - 1 ? count - 1 : lod;
    const int finer = (int)depth, coarser = finer + 1 < count ? finer + 1 : finer;
    double fine[4], coarse[4];
    bilinear(&levels[finer], s, t, fine);
    bilinear(&levels[coarser], s, t, coarse);
    for (int c = 0; c < 4; c++)
        out[c] = (1 - (depth - finer)) * fine[c] + (depth - finer) * coarse[c];
}
