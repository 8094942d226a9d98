/* What a reproducer cannot be written for. A program of another shape than the adapter's would not show such
 * a bug, and would seem to clear the driver. */
#include "conformance/case/paths.h"
#include "conformance/diagnosis/traits.h"
#include "reports/reproducer/data.h"

#define MOST_VERTICES 3000
#define MOST_BYTES (1 << 20)

static const char *setting_refused(const tx_case *const test, const tx_api api)
{
    static const char *const ANYWHERE[] = {"mip=rip",
                                           "fill=store",
                                           "control_flow=branch",
                                           "control_flow=loop",
                                           "control_flow=function",
                                           "control_flow=discard",
                                           "coordinates=computed",
                                           "coordinates=varying",
                                           "other_textures",
                                           "sampler_binding=one_of_two",
                                           "earlier_draw=other_texels",
                                           "earlier_draw=other_state",
                                           "separate_stages",
                                           "varyings=beside_flat",
                                           "compressed rectangles",
                                           "compressed margin",
                                           "compressed row_alignment",
                                           NULL};
    static const char *const IN_OPENCL[] = {"scene", "operation=generate_mipmaps", "unlike_filters",
                                            "through_buffer rectangles", NULL};
    tx_traits traits;
    tx_traits_of(test, &traits);
    for (const char *const *words = ANYWHERE; *words; words++)
        if (tx_traits_match(&traits, *words))
            return *words;
    for (const char *const *words = IN_OPENCL; *words && api == TX_API_OPENCL; words++)
        if (tx_traits_match(&traits, *words))
            return *words;
    return NULL;
}

static tx_status check_texture(const tx_texture *const texture, const tx_api api, tx_error *const error)
{
    if (tx_format_describe(texture->format)->depth &&
        (texture->fill > TX_FILLED_BY_COPY || tx_path_shapes_upload(&texture->path)))
        return TX_FAIL(error, TX_INVALID, "depths that are not plainly uploaded or copied");
    if (api == TX_API_OPENCL && texture->level_count > 1)
        return TX_FAIL(error, TX_INVALID,
                       "several levels in OpenCL, where texact's own kernel chooses between them");
    return tx_level_stored_size(texture->format, &texture->levels[0]) > MOST_BYTES
               ? TX_FAIL(error, TX_INVALID, "a level of over %d bytes", MOST_BYTES)
               : TX_OK;
}

static tx_status check(const tx_case *const test, const tx_api api, tx_error *const error)
{
    const char *const setting = setting_refused(test, api);
    size_t gradients = 0, vertices = 0;
    if (api == TX_API_WEBGL)
        return TX_FAIL(error, TX_INVALID, "WebGL");
    if (setting)
        return TX_FAIL(error, TX_INVALID, "\"%s\"%s", setting, api == TX_API_OPENCL ? " in OpenCL" : "");
    if (test->scene.target.subsample_count)
        return TX_FAIL(error, TX_INVALID, "supersampling");
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture)
            TX_TRY(check_texture(tx_case_map(test, i)->texture, api, error));
    for (size_t i = 0; i < test->scene.draw_count; i++)
        vertices += test->scene.draws[i].vertex_count;
    for (size_t i = 0; i < test->lookup_count; i++)
        gradients += (size_t)test->lookups[i].has_gradients;
    if (vertices > MOST_VERTICES ||
        (test->kind == TX_CASE_LOOKUP && test->lookup_count > TX_MOST_REPRODUCED_LOOKUPS))
        return TX_FAIL(error, TX_INVALID, "over %d lookups or %d vertices", TX_MOST_REPRODUCED_LOOKUPS,
                       MOST_VERTICES);
    return gradients && gradients < test->lookup_count && api != TX_API_OPENCL
               ? TX_FAIL(error, TX_INVALID, "lookups with a LOD beside others with gradients")
               : TX_OK;
}

tx_status tx_reproducer_check(const tx_case *const test, const tx_api api, tx_error *const error)
{
    tx_error reason;
    return check(test, api, &reason) == TX_OK
               ? TX_OK
               : TX_FAIL(error, TX_INVALID,
                         "no program can be written for %s. 'texact reduce' gives a small case instead",
                         reason.message);
}
