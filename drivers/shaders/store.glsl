// Stores one slice of a texture, from a picture of its values. The preamble defines STORED, the image's layout.
#if SAMPLED == 1
#define NAMED(plain, unsigned_, signed_) unsigned_
#elif SAMPLED == 2
#define NAMED(plain, unsigned_, signed_) signed_
#else
#define NAMED(plain, unsigned_, signed_) plain
#endif

#if TYPE == 0
#define IMAGE NAMED(image1D, uimage1D, iimage1D)
#define TEXEL at.x
#elif TYPE == 2
#define IMAGE NAMED(image3D, uimage3D, iimage3D)
#define TEXEL ivec3(at, params[5].x)
#else
#define IMAGE NAMED(image2D, uimage2D, iimage2D)
#define TEXEL at
#endif

layout(local_size_x = 8, local_size_y = 8) in;
BINDING(1) uniform highp NAMED(sampler2D, usampler2D, isampler2D) second_map;
STORED writeonly uniform highp IMAGE slice;

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(at, textureSize(second_map, 0))))
        imageStore(slice, TEXEL, texelFetch(second_map, at, 0));
}
