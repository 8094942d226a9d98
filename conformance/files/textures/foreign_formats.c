#include "conformance/files/textures/foreign_formats.h"

#include <stddef.h>

/* The first row that holds a number names it. A range may span formats that we have, since none is asked
 * about. */
typedef struct family {
    uint32_t first, last;
    const char *name;
} family;

#define YCBCR "a YCbCr (YUV) video format"
#define STENCIL "a format with stencil"
#define PALETTE "a format with a palette"
#define ATC "ATC (ATITC)"

static const family VULKAN[] = {{0, 0, "an undefined format, which only its descriptor describes"},
                                {1, 1, "R4G4_UNORM_PACK8"},
                                {31, 31, "B8G8R8_SNORM"},
                                {34, 35, "B8G8R8 as integers"},
                                {36, 36, "B8G8R8_SRGB"},
                                {45, 45, "B8G8R8A8_SNORM"},
                                {48, 49, "B8G8R8A8 as integers"},
                                {59, 59, "A2R10G10B10_SNORM_PACK32"},
                                {63, 63, "A2R10G10B10_SINT_PACK32"},
                                {65, 65, "A2B10G10R10_SNORM_PACK32"},
                                {69, 69, "A2B10G10R10_SINT_PACK32"},
                                {11, 94, "a scaled integer format (USCALED or SSCALED)"},
                                {110, 121, "a format of 64 bits a channel (R64)"},
                                {127, 127, "S8_UINT, " STENCIL},
                                {128, 128, "D16_UNORM_S8_UINT, " STENCIL},
                                {129, 129, "D24_UNORM_S8_UINT, " STENCIL},
                                {130, 130, "D32_SFLOAT_S8_UINT, " STENCIL},
                                {1000054000, 1000054007, "PVRTC"},
                                {1000066000, 1000066013, "HDR ASTC"},
                                {1000156000, 1000156033, YCBCR},
                                {1000288000, 1000288029, "3D ASTC"},
                                {1000330000, 1000330003, YCBCR},
                                {1000470000, 1000470000, "A1B5G5R5_UNORM_PACK16"},
                                {0}};

static const family DXGI[] = {{19, 22, "D32_FLOAT_S8X24_UINT or a view of it, " STENCIL},
                              {44, 47, "D24_UNORM_S8_UINT or a view of it, " STENCIL},
                              {1, 60, "a TYPELESS format, whose bits could mean several things"},
                              {66, 66, "R1_UNORM"},
                              {68, 68, "R8G8_B8G8_UNORM, a subsampled format"},
                              {69, 69, "G8R8_G8B8_UNORM, a subsampled format"},
                              {89, 89, "R10G10B10_XR_BIAS_A2_UNORM"},
                              {103, 103, "NV12, " YCBCR},
                              {107, 107, "YUY2, " YCBCR},
                              {100, 110, YCBCR},
                              {111, 114, PALETTE},
                              {130, 132, YCBCR},
                              {0}};

#define CODE(...) TX_FOUR_CC(__VA_ARGS__), TX_FOUR_CC(__VA_ARGS__)
static const family FOUR_CC[] = {{CODE('Y', 'U', 'Y', '2'), YCBCR},
                                 {CODE('U', 'Y', 'V', 'Y'), YCBCR},
                                 {CODE('R', 'G', 'B', 'G'), "a subsampled format"},
                                 {CODE('G', 'R', 'G', 'B'), "a subsampled format"},
                                 {CODE('R', 'X', 'G', 'B'), "BC3 with its red and alpha exchanged"},
                                 {CODE('A', 'T', 'C', ' '), ATC},
                                 {CODE('A', 'T', 'C', 'A'), ATC},
                                 {CODE('A', 'T', 'C', 'I'), ATC},
                                 {117, 117, "CxV8U8, a format for normals"},
                                 {0}};

static const family GL[] = {{0x2a10, 0x2a10, "GL_R3_G3_B2"},
                            {0x803b, 0x804d, "luminance, alpha or intensity of 2, 4, 6 or 12 bits"},
                            {0x804f, 0x805a, "RGB or RGBA of 2, 4, 5, 10 or 12 bits a channel"},
                            {0x81a7, 0x81a7, "GL_DEPTH_COMPONENT32"},
                            {0x84f9, 0x84f9, STENCIL},
                            {0x86b0, 0x86b1, "FXT1"},
                            {0x87ee, 0x87ee, ATC},
                            {0x87f9, 0x87fa, "3DC"},
                            {0x88f0, 0x88f0, "GL_DEPTH24_STENCIL8, " STENCIL},
                            {0x8a54, 0x8a57, "PVRTC"},
                            {0x8b90, 0x8b99, PALETTE},
                            {0x8c00, 0x8c03, "PVRTC"},
                            {0x8c70, 0x8c73, "LATC"},
                            {0x8c92, 0x8c93, ATC},
                            {0x8cad, 0x8cad, "GL_DEPTH32F_STENCIL8, " STENCIL},
                            {0x8d46, 0x8d49, STENCIL},
                            {0x9137, 0x9138, "PVRTC 2"},
                            {0x93c0, 0x93c9, "3D ASTC"},
                            {0x93e0, 0x93e9, "3D ASTC"},
                            {0x93f0, 0x93f1, "PVRTC 2"},
                            {0}};

const char *tx_foreign_format_name(const tx_numbering numbering, const uint32_t number)
{
    static const family *const TABLES[] = {[TX_NUMBERING_VULKAN] = VULKAN,
                                           [TX_NUMBERING_DXGI] = DXGI,
                                           [TX_NUMBERING_FOUR_CC] = FOUR_CC,
                                           [TX_NUMBERING_GL] = GL};
    for (const family *row = TABLES[numbering]; row->name; row++)
        if (number >= row->first && number <= row->last)
            return row->name;
    return "a format that is unknown to it";
}
