/* Judges an emulator's own sampler, on each core case of the catalogue that it can run. The sampler has a
 * classic bug: with --wrong, it forgets that a texel's centre is half a texel in. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <texact/conformance.h>

static void sample(const tx_texture *const texture, const float coord[3], const double centre, float out[4])
{
    const tx_level *const level = &texture->levels[0];
    const double u = (double)coord[0] * level->size[0] - centre,
                 v = (double)coord[1] * level->size[1] - centre;
    double sum[4] = {0};
    for (int tap = 0; tap < 4; tap++) {
        const double x = floor(u) + (tap & 1), y = floor(v) + (tap >> 1);
        const int32_t column = (int32_t)(x - level->size[0] * floor(x / level->size[0]));
        const int32_t row = (int32_t)(y - level->size[1] * floor(y / level->size[1]));
        float texel[4];
        tx_texel_decode(texture->format, tx_level_texel(texture, level, column, row, 0), texel);
        for (int c = 0; c < 4; c++)
            sum[c] += (1 - fabs(u - x)) * (1 - fabs(v - y)) * texel[c];
    }
    for (int c = 0; c < 4; c++)
        out[c] = (float)sum[c];
}

static tx_status judge(const tx_case *const test, const double centre, int *const failures,
                       tx_error *const error)
{
    const tx_limits limits = {.api = TX_API_VULKAN, .subtexel_bits = 8};
    tx_outcome outcome = {0};
    tx_assessment *assessment = NULL;
    int32_t size[2];
    tx_case_image_size(test, size);
    tx_status status = tx_image_create(&outcome.image, size[0], size[1], error);
    for (size_t i = 0; status == TX_OK && i < test->lookup_count; i++)
        sample(test->map.texture, test->lookups[i].coord, centre, outcome.image.pixels[i]);
    if (status == TX_OK)
        status = tx_judge(test, &outcome, &limits, &assessment, error);
    if (status == TX_OK) {
        printf("%s: %s, off by up to %.2g. %s\n", test->name, tx_verdict_name(assessment->verdict),
               assessment->max_error, assessment->cause);
        *failures += assessment->verdict == TX_FAIL;
    }
    tx_assessment_destroy(&assessment);
    tx_image_destroy(&outcome.image);
    return status;
}

int main(const int argc, char **const argv)
{
    static const char FAMILY[] = "texact.wrap.2d.repeat.linear.";
    const double centre = argc > 1 && strcmp(argv[1], "--wrong") == 0 ? 0 : 0.5;
    tx_catalogue *catalogue;
    tx_error error;
    int failures = 0;
    tx_status status = tx_catalogue_open(&catalogue, &error);
    for (size_t i = 0; status == TX_OK && i < tx_catalogue_count(catalogue); i++) {
        if (!tx_catalogue_is_core(catalogue, i) ||
            strncmp(tx_catalogue_name(catalogue, i), FAMILY, strlen(FAMILY)) != 0)
            continue;
        tx_case test;
        status = tx_catalogue_build(catalogue, i, &test, &error);
        if (status == TX_OK)
            status = judge(&test, centre, &failures, &error);
        tx_case_destroy(&test);
    }
    tx_catalogue_close(&catalogue);
    if (status != TX_OK)
        fprintf(stderr, "%s\n", error.message);
    return status != TX_OK ? 2 : failures > 0;
}
