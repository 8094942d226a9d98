/* Chooses each lookup's levels and filter, in binary32. The structures match opencl_device.h. */
#pragma OPENCL FP_CONTRACT OFF

typedef struct {
    float4 coord_lod, ddx_bias, ddy_kind; /* kind: 0 explicit LOD, 1 gradients, 2 no lookup */
} lookup;

typedef struct {
    float4 size; /* of the base level; 0 on axes that are not filtered */
    float2 last; /* the deepest level below it, in u and v */
    float lod_bias, min_lod, max_lod;
    int mag, min, mip, rip_rule, fetch, unused[2];
} chooser;

typedef struct {
    float4 coord;
    float2 depth; /* the level on each axis of a rip-map; otherwise the level, and 0 */
    int filter;   /* -1 for no lookup */
    int unused;
} plan;

#ifdef PLAN
static float2 unclamped_lods(const lookup *in, const chooser *state)
{
    if (in->ddy_kind.w != 1.0f || state->fetch)
        return in->coord_lod.ww;
    const float3 x = in->ddx_bias.xyz * state->size.xyz, y = in->ddy_kind.xyz * state->size.xyz;
    float2 scale = (float2)(sqrt(dot(x, x)), sqrt(dot(y, y)));
    if (state->mip != 3)
        scale = fmax(scale.x, scale.y);
    else if (state->rip_rule == 0)
        scale = fmax(fabs(x.xy), fabs(y.xy));
    return log2(fmax(scale, 1e-30f));
}

/* `needed` gets a flag for each level and filter that some lookup reads, so that the rest are not run. */
kernel void make_plans(global const lookup *lookups, global const chooser *settings, global plan *plans,
                       global float4 *sums, global int *needed)
{
    const size_t i = get_global_id(0);
    const lookup in = lookups[i];
    const chooser state = *settings;
    float2 lods = unclamped_lods(&in, &state);
    if (!state.fetch)
        lods = fmin(fmax(lods + (state.lod_bias + in.ddx_bias.w), state.min_lod), state.max_lod);
    plan out = {(float4)(in.coord_lod.xyz, 0.0f), fmin(fmax(lods, 0.0f), state.last), -1, 0};
    if (state.mip == 1 && !state.fetch)
        out.depth = ceil(out.depth - 0.5f);
    if (in.ddy_kind.w != 2.0f) {
        out.filter = fmax(lods.x, lods.y) > 0.0f ? state.min : state.mag;
        for (int j = (int)out.depth.y; j <= (int)ceil(out.depth.y); j++)
            for (int k = (int)out.depth.x; k <= (int)ceil(out.depth.x); k++)
                atomic_or(&needed[(out.filter * MAX_LEVELS + j) * MAX_LEVELS + k], 1);
    }
    plans[i] = out;
    sums[i] = 0.0f;
}
#endif
