/* Lookups over the driver's image reads. OpenCL drivers rarely have mip images, so each level is an image
 * of its own and each pass adds one level's share. The adapter defines TYPE and NUMBERS. */

#if TYPE == 0
#define IMAGE image1d_t
#define COORD(p) (p).x
#elif TYPE == 1
#define IMAGE image2d_t
#define COORD(p) (p).xy
#elif TYPE == 2
#define IMAGE image3d_t
#define COORD(p) (p)
#elif TYPE == 3
#define IMAGE image2d_array_t
#define COORD(p) (p)
#else
#define IMAGE image1d_array_t
#define COORD(p) (p).xz
#endif

/* A float holds half of an integer exactly. The adapter asks for each half in turn. */
#if NUMBERS == 0
#define READ(image, sampler, at, shift) read_imagef(image, sampler, at)
#elif NUMBERS == 1
#define READ(image, sampler, at, shift) \
    convert_float4((read_imageui(image, sampler, at) >> (uint)shift) & 0xffffu)
#else
#define READ(image, sampler, at, shift) convert_float4((read_imagei(image, sampler, at) >> shift) & 0xffff)
#endif

#ifdef SAMPLE
kernel void add_level(read_only IMAGE image, sampler_t sampler, global const plan *plans, global float4 *sums,
                      int4 pass)
{
    const size_t i = get_global_id(0);
    const plan wanted = plans[i];
    const float2 weights = fmax(1.0f - fabs(wanted.depth - convert_float2(pass.xy)), 0.0f);
    const float weight = weights.x * weights.y;
    if (wanted.filter == pass.z && weight > 0.0f)
        sums[i] += weight * READ(image, sampler, COORD(wanted.coord), pass.w);
}
#endif

#ifdef MIPMAPPED
#pragma OPENCL EXTENSION cl_khr_mipmap_image : enable

#if TYPE == 3
#define GRADIENT(v) (v).xy
#else
#define GRADIENT(v) COORD((float4)((v).xyz, 0.0f))
#endif

kernel void read_mips(read_only IMAGE image, sampler_t sampler, global const lookup *lookups,
                      global float4 *results)
{
    const size_t i = get_global_id(0);
    const lookup in = lookups[i];
    const float4 at = (float4)(in.coord_lod.xyz, 0.0f);
    if (in.ddy_kind.w == 1.0f)
        results[i] = read_imagef(image, sampler, COORD(at), GRADIENT(in.ddx_bias), GRADIENT(in.ddy_kind));
    else
        results[i] = read_imagef(image, sampler, COORD(at), in.coord_lod.w);
}
#endif

#ifdef FETCH
kernel void add_level(read_only IMAGE image, sampler_t sampler, global const plan *plans, global float4 *sums,
                      int4 pass)
{
    const size_t i = get_global_id(0);
    if (floor(plans[i].depth.x) == (float)pass.x)
        sums[i] = READ(image, sampler, COORD(convert_int4_sat_rtn(plans[i].coord)), pass.w);
}
#endif

#ifdef REDUCE
/* The source texels under destination texel i on one axis, and their weights. */
static float4 weights_of(int i, int from, int to, int bilinear, int *first)
{
    *first = from == to ? i : 2 * i;
    if (from == to)
        return (float4)(1.0f, 0.0f, 0.0f, 0.0f);
    if (from == 2 * to)
        return (float4)(0.5f, 0.5f, 0.0f, 0.0f);
    if (!bilinear)
        return (float4)(to - i, to, i + 1, 0.0f) / (float)from;
    const float centre = 0.5f + (i + 0.5f) / (float)to;
    return fmax(1.0f - fabs(centre - (float4)(0.0f, 1.0f, 2.0f, 3.0f)), 0.0f);
}

static float pick(float4 v, int i)
{
    return i == 0 ? v.x : i == 1 ? v.y : v.z;
}

/* Writes one slice of the level below: writing to 3D images is an extension. from.w selects the filter,
 * and to.w the slice. */
kernel void reduce(read_only IMAGE source, sampler_t sampler, write_only image2d_t slice, int4 from, int4 to)
{
    const int2 at = (int2)(get_global_id(0), get_global_id(1));
    int x0, y0, z0;
    const float4 wx = weights_of(at.x, from.x, to.x, from.w, &x0);
    const float4 wy = weights_of(at.y, from.y, to.y, from.w, &y0);
    const float4 wz = weights_of(to.w, from.z, to.z, from.w, &z0);
    float4 sum = 0.0f;
    for (int tap = 0; tap < 27; tap++) {
        const int4 step = (int4)(tap % 3, tap / 3 % 3, tap / 9, 0);
        const float weight = pick(wx, step.x) * pick(wy, step.y) * pick(wz, step.z);
        if (weight > 0.0f)
            sum += weight * read_imagef(source, sampler, COORD((int4)(x0, y0, z0, 0) + step));
    }
    write_imagef(slice, at, sum);
}
#endif
