/* Compares the reference's filters on one floor. Prints the table of docs/filters.md and writes its picture.
 *
 * Usage: texact_filters PICTURE.png */
#include "conformance/catalogue/catalogue.h"
#include "conformance/files/images/image_file.h"
#include "reference/stages/pipeline.h"

#include <string.h>

#define COLUMNS 4
#define GAP 4

/* The ground truth comes last. */
static const char *const FILTERS[] = {"nearest",  "bilinear",    "trilinear", "rip",
                                      "assembly", "summed_area", "ewa",       "integral"};
#define FILTER_COUNT TX_COUNT(FILTERS)

typedef struct floor_figures {
    tx_image image;
    int64_t fragments, texels;
    double memory; /* relative to the first level */
} floor_figures;

static int64_t texels_read(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup)
{
    double unused[4];
    if (tx_sampler_is_anisotropic(&sampled->sampler))
        return tx_lookup_sample_footprint(sampled, lookup, unused);
    tx_level_sample samples[4];
    tx_filter filter = sampled->sampler.min;
    const int64_t count =
        sampled->sampler.mip == TX_MIP_RIP
            ? tx_lookup_rip_levels(sampled, lookup, samples, &filter)
            : tx_level_samples_at_lod(sampled, lookup, tx_lookup_lod(sampled, lookup, true), samples);
    return count * (filter == TX_FILTER_LINEAR ? 4 : 1);
}

static void count_and_read(const void *const context, const tx_sampled_image *const sampled,
                           const tx_wide_lookup *const lookup, double value[4])
{
    floor_figures *const figures = *(floor_figures *const *)context;
    figures->fragments++;
    figures->texels += texels_read(sampled, lookup);
    tx_lookup_sample(sampled, lookup, value);
}

static double memory_of(const tx_map *const map)
{
    const tx_texture *const texture = map->texture;
    const int32_t *const size = texture->levels[0].size;
    if (map->sampler.footprint == TX_FOOTPRINT_SUMMED_AREA)
        return (size[0] + 1.0) * (size[1] + 1) * sizeof(double[4]) / size[0] / size[1] /
               tx_format_describe(texture->format)->bytes;
    const bool rip = map->sampler.mip == TX_MIP_RIP;
    const int32_t levels = rip                               ? texture->rip_count[0] * texture->rip_count[1]
                           : map->sampler.mip == TX_MIP_NONE ? 1
                                                             : texture->level_count;
    size_t texels = 0;
    for (int32_t k = 0; k < levels; k++)
        texels += tx_level_texel_count(rip ? &texture->rip[k] : &texture->levels[k]);
    return (double)texels / size[0] / size[1];
}

static tx_status measure(const tx_catalogue *const catalogue, const char *const filter,
                         floor_figures *const out, tx_error *const error)
{
    const tx_path name = tx_path_format("texact.showcase.floor.perspective.%s", filter);
    const tx_entry *const entry = tx_catalogue_find(catalogue, name.text);
    if (!entry)
        return TX_FAIL(error, TX_INVALID, "there is no case %s", name.text);
    tx_case test;
    TX_TRY(tx_entry_build(entry, &test, error));
    const int32_t *const size = test.scene.target.size;
    out->memory = memory_of(&test.scene.draws[0].maps[0]);
    tx_status status = tx_image_create(&out->image, size[0], size[1], error);
    if (status == TX_OK)
        status =
            tx_pipeline_render(&(const tx_pipeline){.context = &out, .read = count_and_read}, &test.scene,
                               &(const tx_window){.size = {size[0], size[1]}}, &out->image, error);
    tx_case_destroy(&test);
    return status;
}

static void print_row(const char *const filter, const floor_figures *const figures,
                      const tx_image *const truth)
{
    double squares = 0;
    for (size_t i = 0; i < tx_image_pixel_count(truth); i++) {
        const double error = (double)figures->image.pixels[i][1] - truth->pixels[i][1];
        squares += error * error;
    }
    const double fragments = (double)figures->fragments;
    printf("| `%s` | %.4f | %.1f | %.2f |\n", filter, sqrt(squares / fragments),
           (double)figures->texels / fragments, figures->memory);
}

static tx_status write_sheet(const char *const path, const floor_figures floors[FILTER_COUNT],
                             tx_error *const error)
{
    const int32_t width = floors->image.width, height = floors->image.height;
    tx_image sheet;
    TX_TRY(tx_image_create(&sheet, COLUMNS * (width + GAP) - GAP,
                           (int32_t)FILTER_COUNT / COLUMNS * (height + GAP) - GAP, error));
    for (ptrdiff_t i = 0; i < (ptrdiff_t)FILTER_COUNT; i++)
        for (ptrdiff_t y = 0; y < height; y++)
            memcpy(
                sheet.pixels[(i / COLUMNS * (height + GAP) + y) * sheet.width + i % COLUMNS * (width + GAP)],
                floors[i].image.pixels[y * width], (size_t)width * sizeof *sheet.pixels);
    const tx_status status = tx_image_write(NULL, path, &sheet, TX_FORMAT_SRGB8_A8, error);
    tx_image_destroy(&sheet);
    return status;
}

int main(const int argc, char **const argv)
{
    tx_catalogue catalogue = {0};
    floor_figures floors[FILTER_COUNT] = {0};
    tx_error error = {"name the PNG to write"};
    tx_status status = argc == 2 ? tx_catalogue_create(&catalogue, &error) : TX_INVALID;
    for (size_t i = 0; i < FILTER_COUNT && status == TX_OK; i++)
        status = measure(&catalogue, FILTERS[i], &floors[i], &error);
    if (status == TX_OK) {
        puts("| Filter | RMS error | Texels read a pixel | Memory |\n|---|--:|--:|--:|");
        for (size_t i = 0; i < FILTER_COUNT; i++)
            print_row(FILTERS[i], &floors[i], &floors[FILTER_COUNT - 1].image);
        status = write_sheet(argv[1], floors, &error);
    }
    for (size_t i = 0; i < FILTER_COUNT; i++)
        tx_image_destroy(&floors[i].image);
    tx_catalogue_destroy(&catalogue);
    if (status != TX_OK)
        fprintf(stderr, "texact_filters: %s\n", error.message);
    return status == TX_OK ? 0 : 2;
}
