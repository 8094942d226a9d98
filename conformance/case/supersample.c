#include "conformance/case/supersample.h"
#include "util/common.h"

#include <stdlib.h>

static void set_up_pass(const tx_scene *const scene, const int32_t index, tx_scene *const pass)
{
    pass->target.subsample_count = 0;
    for (size_t d = 0; d < scene->draw_count; d++)
        for (size_t v = 0; v < scene->draws[d].vertex_count; v++)
            pass->draws[d].vertices[v] =
                tx_vertex_for_subsample(&scene->target, index, &scene->draws[d].vertices[v]);
}

tx_status tx_render_in_passes(tx_renderer *const render, void *const context, const tx_case *const test,
                              tx_outcome *const outcome, tx_error *const error)
{
    const tx_target *const target = &test->scene.target;
    if (!target->subsample_count)
        return render(context, test, outcome, error);
    tx_case pass;
    TX_TRY(tx_case_copy(test, &pass, error));
    const size_t count = tx_image_pixel_count(&outcome->image);
    double(*const sums)[4] = calloc(count, sizeof *sums), total = 0;
    tx_status status = sums ? TX_OK : TX_OUT_OF_MEMORY(error);
    for (int32_t i = 0; i < target->subsample_count; i++)
        total += target->subsamples[i].weight;
    for (int32_t i = 0; i < target->subsample_count && status == TX_OK; i++) {
        set_up_pass(&test->scene, i, &pass.scene);
        status = render(context, &pass, outcome, error);
        for (size_t n = 0; n < 4 * count; n++)
            sums[n / 4][n % 4] += target->subsamples[i].weight / total * outcome->image.pixels[n / 4][n % 4];
    }
    for (size_t p = 0; p < count && status == TX_OK; p++) {
        float texel[4];
        tx_texel_encode(target->format, sums[p], texel);
        tx_texel_decode(target->format, texel, outcome->image.pixels[p]);
    }
    outcome->own_stages |= TX_STAGE_BIT(TX_STAGE_RESOLVE);
    free(sums);
    tx_case_destroy(&pass);
    return status;
}
