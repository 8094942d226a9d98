/* Cases within WebGL's limits, and a phone's, for features whose other cases are beyond them. */
#include "conformance/catalogue/recipes.h"

static bool is_bc(const tx_format format)
{
    const tx_compression compression = tx_format_describe(format)->compression;
    return compression >= TX_COMPRESSION_BC1 && compression <= TX_COMPRESSION_BC7;
}

/* WebGL wants the sizes of a BC texture in multiples of 4. */
static void add_whole_blocks(tx_catalogue *const catalogue, const tx_format format)
{
    static const tx_texture_type TYPES[] = {TX_TEXTURE_2D, TX_TEXTURE_2D_ARRAY, TX_TEXTURE_CUBE};
    for (size_t i = 0; i < TX_COUNT(TYPES); i++) {
        tx_lookup_recipe recipe = tx_mipped_recipe(TYPES[i], format, TX_SIZE_POT, TX_LODS_EXPLICIT);
        recipe.places = TX_PLACES_AROUND;
        tx_add_lookups(catalogue, &recipe, TYPES[i] == TX_TEXTURE_2D, "compressed.%s.whole_blocks.%s",
                       tx_format_name(format), tx_type_names[TYPES[i]]);
    }
}

void tx_add_web_cases(tx_catalogue *const catalogue)
{
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++)
        if (is_bc(format))
            add_whole_blocks(catalogue, format);
}
