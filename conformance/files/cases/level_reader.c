/* Texels that a case file spells out, as numbers or in hexadecimal. */
#include "conformance/case/format_ids.h"
#include "conformance/files/cases/texture_reader.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static double read_code(const tx_node *const item, const tx_format_info *const info, const size_t channel)
{
    const double code = json_is_number(item->value) ? json_number_value(item->value) : tx_node_float(item, 0);
    const double codes = ldexp(1, info->bits[channel]),
                 least = info->encoding == TX_ENCODING_SNORM || info->encoding == TX_ENCODING_SINT
                             ? -codes / 2
                             : 0;
    if (!(code >= least && code < least + codes && code == floor(code)))
        tx_node_fail(item, "%s holds whole numbers from %.0f to %.0f, not %.10g", info->name, least,
                     least + codes - 1, code);
    return code;
}

static void read_level(const tx_node *const list, const tx_texture *const texture,
                       const tx_level *const level)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const size_t channels = (size_t)info->channels, texels = tx_level_texel_count(level);
    if (json_is_array(list->value) && json_array_size(list->value) != texels * channels)
        tx_node_fail(list, "has %zu values, but %d x %d x %d texels of %s need %zu",
                     json_array_size(list->value), level->size[0], level->size[1], level->size[2], info->name,
                     texels * channels);
    tx_node_length(list, texels * channels, texels * channels);
    for (size_t i = 0; i < texels && list->reader->status == TX_OK; i++) {
        double stored[4] = {0};
        for (size_t c = 0; c < channels; c++) {
            const tx_node item = tx_node_item(list, i * channels + c);
            stored[c] =
                tx_format_is_float(texture->format) ? tx_node_float(&item, 0) : read_code(&item, info, c);
        }
        tx_texel_store_stored(texture->format, stored, level->texels + i * (size_t)info->bytes);
    }
}

/* Whether the levels hold only 0 and 1, with some 1 written as 1.0: the way that people write white. */
static bool looks_normalised(const json_t *const levels)
{
    bool fraction = false;
    for (size_t k = 0; k < json_array_size(levels); k++)
        for (size_t i = 0; i < json_array_size(json_array_get(levels, k)); i++) {
            const json_t *const item = json_array_get(json_array_get(levels, k), i);
            if (fabs(json_number_value(item)) > 1)
                return false;
            fraction = fraction || json_real_value(item) != 0;
        }
    return fraction;
}

static void check_meant_as_codes(const tx_node *const levels, const tx_format format)
{
    char message[200];
    if (tx_format_is_float(format) || tx_format_is_integer(format) || levels->reader->status != TX_OK ||
        !looks_normalised(levels->value))
        return;
    const tx_format_info *const info = tx_format_describe(format);
    snprintf(message, sizeof message,
             "%s holds stored integers, so 1.0 is code 1, which is nearly black; write %d for full intensity",
             info->name, (1 << (info->bits[0] - (info->encoding == TX_ENCODING_SNORM))) - 1);
    tx_node_warn(levels, message);
}

void tx_read_levels(const tx_node *const levels, const tx_texture *const texture)
{
    if (levels->value && tx_format_describe(texture->format)->compression)
        tx_node_fail(levels, "%s is compressed, so give its blocks as \"bytes\"",
                     tx_format_describe(texture->format)->name);
    for (size_t k = 0; k < json_array_size(levels->value) && levels->reader->status == TX_OK; k++) {
        const tx_node list = tx_node_item(levels, k);
        read_level(&list, texture, &texture->levels[k]);
    }
    check_meant_as_codes(levels, texture->format);
}

/* Spaces between the digits are for the reader's eye. Returns the number of digits. */
static size_t parse_hex(const tx_node *const node, uint8_t *const out, const size_t size)
{
    size_t digits = 0;
    for (const char *letter = json_string_value(node->value); *letter && node->reader->status == TX_OK;
         letter++) {
        const int lower = tolower((unsigned char)*letter);
        if (isspace(lower))
            continue;
        if (!isxdigit(lower))
            tx_node_fail(node, "character %td is not a hexadecimal digit",
                         letter - json_string_value(node->value) + 1);
        if (digits / 2 < size)
            out[digits / 2] =
                (uint8_t)(out[digits / 2] << 4 | (isdigit(lower) ? lower - '0' : lower - 'a' + 10));
        digits++;
    }
    return digits;
}

static void read_hex_level(const tx_node *const node, const tx_texture *const texture, const int32_t k)
{
    const tx_level *const level = &texture->levels[k];
    const size_t size = tx_level_stored_size(texture->format, level);
    uint8_t *const bytes = calloc(size, 1);
    if (!bytes)
        tx_node_check(node, TX_NO_MEMORY, &(const tx_error){"out of memory"});
    if (!json_is_string(node->value))
        tx_node_fail(node, "must be a string of hexadecimal digits, two to a byte");
    const size_t digits = bytes && json_is_string(node->value) ? parse_hex(node, bytes, size) : 0;
    if (digits != 2 * size)
        tx_node_fail(node, "has %zu digits, but %d x %d x %d texels of %s take %zu bytes, which is %zu",
                     digits, level->size[0], level->size[1], level->size[2],
                     tx_format_describe(texture->format)->name, size, 2 * size);
    if (bytes && node->reader->status == TX_OK)
        tx_copy_little_endian(texture->format, tx_level_stored(texture, k), bytes, size);
    free(bytes);
}

void tx_read_hex_levels(const tx_node *const levels, tx_texture *const texture)
{
    for (size_t k = 0; k < json_array_size(levels->value) && levels->reader->status == TX_OK; k++) {
        const tx_node item = tx_node_item(levels, k);
        read_hex_level(&item, texture, (int32_t)k);
    }
    if (levels->value && levels->reader->status == TX_OK)
        tx_texture_decode_blocks(texture);
}
