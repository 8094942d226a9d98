/* Samples halfway between a black and a white sRGB texel. */
#include <stdio.h>
#include <texact/texact.h>

int main(void)
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_SRGB8_A8, {2, 1}, 1};
    tx_texture *texture;
    tx_error error;
    if (tx_texture_create(&desc, &texture, &error) != TX_OK)
        return fprintf(stderr, "%s\n", error.message), 1;
    tx_texel_pack(desc.format, (const float[4]){255, 255, 255, 255}, texture->levels[0].texels);

    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = TX_FILTER_LINEAR;
    const tx_lookup lookup = {.coord = {0.5f, 0.5f}};
    float value[1][4];
    const tx_status status = tx_sample(texture, &sampler, NULL, &lookup, 1, value, &error);
    tx_texture_destroy(&texture);
    if (status != TX_OK)
        return fprintf(stderr, "%s\n", error.message), 1;
    printf("linear %g, sRGB code %.0f\n", value[0][0], 255 * tx_linear_to_srgb(value[0][0]));
    return 0;
}
