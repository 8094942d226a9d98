/* Chooses the images that the page carries, and packs them. */
#include "conformance/files/images/image_file.h"
#include "reports/comparison/grid.h"
#include "reports/results/difference.h"
#include "reports/results/record_images.h"
#include "reports/text/escape.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define PLANES \
    65 /* bytes a pixel: the golden, the result and both ends of the envelope as floats, then the class */
#define SHOWCASE "texact.showcase."

typedef struct packer {
    const tx_grid *grid;
    json_t *images, *gallery;
    size_t left; /* bytes */
    tx_error *error;
} packer;

static json_t *base64(const uint8_t *const data, const size_t size)
{
    char *const text = tx_base64(data, size);
    json_t *const string = text ? json_string_nocheck(text) : NULL;
    free(text);
    return string;
}

/* A run's folder may have been pruned or moved, so an image that is not there is only left out. */
static bool load(const tx_column *const column, const tx_result *const cell, const char *const file,
                 tx_image *const out)
{
    return tx_run_files_image(column->run->files, cell, file, out);
}

static bool spend(packer *const pack, const size_t bytes)
{
    const size_t cost = bytes / 3 * 4 + 80;
    const bool affordable = cost <= pack->left;
    pack->left -= affordable ? cost : 0;
    return affordable;
}

/* Each byte of each channel gets a plane of its own, which deflates far better than whole floats. */
static void fill_planes(const tx_image parts[4], const size_t count, uint8_t *const planes)
{
    for (size_t i = 0; i < count; i++) {
        const float *const pixels[4] = {parts[0].pixels[i], parts[1].pixels[i], parts[2].pixels[i],
                                        parts[2].pixels[count + i]};
        for (size_t value = 0; value < 16; value++) {
            uint32_t bits;
            memcpy(&bits, &pixels[value / 4][value % 4], sizeof bits);
            for (size_t byte = 0; byte < 4; byte++)
                planes[(4 * value + byte) * count + i] = (uint8_t)(bits >> (8 * byte));
        }
        uint8_t class = 0;
        while (class + 1 < TX_PIXEL_CLASS_COUNT &&
               lrintf(parts[3].pixels[i][0] * 255) != tx_class_colors[class][0])
            class ++;
        planes[(PLANES - 1) * count + i] = class;
    }
}

/* How many of the format's codes make 1 in each channel; none for floats. Colours of sRGB are encoded first.
 */
static void add_codes(json_t *const packed, const tx_result *const cell)
{
    tx_format format;
    if (!tx_result_format(cell, &format) || tx_format_is_float(format))
        return;
    const tx_format_info *const info = tx_format_describe(format);
    json_object_set_new(packed, "srgb", json_integer(info->encoding == TX_ENCODING_SRGB));
    for (int32_t c = 0; c < 4; c++)
        json_object_set_new(packed, (const char[]){"rgba"[c], '\0'},
                            json_integer(llrint(tx_codes_in_one(format, c))));
}

static tx_status pack_parts(packer *const pack, const char *const key, const tx_image parts[4])
{
    const size_t count = tx_image_pixel_count(&parts[0]);
    if (count > TX_MOST_INSPECTED_PIXELS || tx_image_pixel_count(&parts[1]) != count ||
        tx_image_pixel_count(&parts[2]) != 2 * count || tx_image_pixel_count(&parts[3]) != count)
        return TX_OK;
    uLongf size = compressBound((uLong)(PLANES * count));
    uint8_t *const planes = malloc(PLANES * count + size);
    if (!planes)
        return TX_OUT_OF_MEMORY(pack->error);
    fill_planes(parts, count, planes);
    uint8_t *const packed = planes + PLANES * count;
    if (compress2(packed, &size, planes, (uLong)(PLANES * count), 1) == Z_OK && spend(pack, size))
        json_object_set_new(pack->images, key,
                            json_pack("{s:i, s:i, s:o}", "width", parts[0].width, "height", parts[0].height,
                                      "data", base64(packed, size)));
    free(planes);
    return TX_OK;
}

static tx_status add_case(packer *const pack, const size_t name, const size_t c)
{
    static const char *const FILES[4] = {"golden.exr", "device.exr", "permitted.exr", "outside.png"};
    char key[48];
    snprintf(key, sizeof key, "%zu:%zu", name, c);
    tx_image parts[4] = {{0}};
    bool whole = pack->left > 40000 && !json_object_get(pack->images, key);
    /* An image that is too large has no permitted.exr, so that is tried first. */
    for (int i = 2; i < 2 + 4 && whole; i++)
        whole = load(&pack->grid->columns[c], tx_grid_cell(pack->grid, name, c), FILES[i % 4], &parts[i % 4]);
    const tx_status status = whole ? pack_parts(pack, key, parts) : TX_OK;
    if (whole)
        add_codes(json_object_get(pack->images, key), tx_grid_cell(pack->grid, name, c));
    for (int i = 0; i < 4; i++)
        tx_image_destroy(&parts[i]);
    return status;
}

static tx_status add_picture(packer *const pack, const size_t name, const size_t c, const bool golden)
{
    char key[48];
    if (golden)
        snprintf(key, sizeof key, "%zu:golden", name);
    else
        snprintf(key, sizeof key, "%zu:%zu", name, c);
    tx_image image;
    tx_bytes png = {0};
    if (json_object_get(pack->gallery, key) ||
        !load(&pack->grid->columns[c], tx_grid_cell(pack->grid, name, c),
              golden ? "golden.exr" : "device.exr", &image))
        return TX_OK;
    const tx_status status = tx_png_encode(&image, TX_FORMAT_SRGB8_A8, TX_PACK_QUICKLY, &png, pack->error);
    if (status == TX_OK && spend(pack, png.size))
        json_object_set_new(pack->gallery, key, base64(png.data, png.size));
    free(png.data);
    tx_image_destroy(&image);
    return status;
}

static tx_status add_gallery(packer *const pack)
{
    const tx_grid *const grid = pack->grid;
    for (size_t i = 0; i < grid->name_count * grid->column_count; i++) {
        if (!grid->cells[i] || strncmp(grid->cells[i]->name, SHOWCASE, strlen(SHOWCASE)) != 0)
            continue;
        TX_TRY(add_picture(pack, i / grid->column_count, i % grid->column_count, true));
        TX_TRY(add_picture(pack, i / grid->column_count, i % grid->column_count, false));
    }
    return TX_OK;
}

/* A case's images go in together, since they are there to be compared. */
static tx_status add_kept(packer *const pack)
{
    const tx_grid *const grid = pack->grid;
    for (size_t i = 0; i < grid->name_count * grid->column_count; i++)
        if (grid->cells[i] && grid->cells[i]->kept)
            TX_TRY(add_case(pack, i / grid->column_count, i % grid->column_count));
    return TX_OK;
}

/* Takes the findings in turn, a case from each, so that no one cause uses up the room. */
static tx_status add_findings(packer *const pack, const json_t *const findings, const bool failures,
                              const size_t rounds)
{
    bool more = true;
    for (size_t round = 0; round < rounds && more; round++) {
        more = false;
        for (size_t i = 0; i < json_array_size(findings); i++) {
            const json_t *const finding = json_array_get(findings, i);
            const json_t *const name = round ? json_array_get(json_object_get(finding, "cases"), round - 1)
                                             : json_object_get(finding, "example");
            if (!name || (json_integer_value(json_object_get(finding, "verdict")) >= TX_FAIL) != failures)
                continue;
            more = true;
            TX_TRY(add_case(pack, (size_t)json_integer_value(name),
                            (size_t)json_integer_value(json_object_get(finding, "device"))));
        }
    }
    return TX_OK;
}

tx_status tx_page_add_images(const tx_grid *const grid, const json_t *const data, const size_t budget,
                             json_t *const out, tx_error *const error)
{
    const json_t *const findings = json_object_get(data, "findings");
    packer pack = {grid, json_object(), json_object(), budget / 2, error};
    json_object_set_new(out, "images", pack.images);
    json_object_set_new(out, "gallery", pack.gallery);
    TX_TRY(add_findings(&pack, findings, true, 1));
    TX_TRY(add_gallery(&pack));
    pack.left += budget / 2;
    TX_TRY(add_findings(&pack, findings, false, 1));
    TX_TRY(add_kept(&pack));
    TX_TRY(add_findings(&pack, findings, true, SIZE_MAX));
    return add_findings(&pack, findings, false, SIZE_MAX);
}
