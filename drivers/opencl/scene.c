/* Drives the kernels of raster.cl. */
#include "drivers/opencl/opencl_device.h"

typedef struct draw_state {
    cl_int width, height, samples, format;
    cl_int pieces, interpolation, blend, cull, depth_test, depth_write, compare, output, derivatives, alpha;
    cl_int projective, textured, textured2;
    cl_float bias;
    cl_int sample_at[16][2];
    cl_int provoking, kept_channels;
    tx_blender blender;
} draw_state;

#define PIECES 7
#define PROGRESS_BYTES 32

_Static_assert(TX_FORMAT_RGBA8 == 2 && TX_FORMAT_SRGB8_A8 == 4 && TX_FORMAT_RGBA16F == 8,
               "raster.cl knows the formats by number");

typedef struct frame {
    const tx_target *target;
    size_t pixels;
    cl_mem colors, depths, lookups[2];
} frame;

static draw_state state_of(const tx_target *const target, const tx_draw *const draw)
{
    const bool shaded = draw->output == TX_OUTPUT_COLOR;
    draw_state state = {target->size[0],
                        target->size[1],
                        target->samples,
                        (cl_int)target->format,
                        (cl_int)(draw->vertex_count / 3 * PIECES),
                        (cl_int)draw->interpolation,
                        (cl_int)draw->blend,
                        (cl_int)draw->cull,
                        draw->depth.test,
                        draw->depth.write,
                        (cl_int)draw->depth.compare,
                        (cl_int)draw->output,
                        (cl_int)draw->derivatives,
                        (cl_int)draw->alpha,
                        draw->projective,
                        shaded && draw->maps[0].texture,
                        shaded && draw->maps[1].texture,
                        draw->bias,
                        {{0}},
                        draw->provoking_last ? 2 : 0,
                        (cl_int)draw->kept_channels,
                        tx_draw_blender(draw)};
    for (int32_t s = 0; s < target->samples; s++) {
        float position[2];
        tx_sample_position(target->samples, s, position);
        for (int i = 0; i < 2; i++)
            state.sample_at[s][i] = (cl_int)(position[i] * 256);
    }
    return state;
}

static tx_status run_draw(tx_device *const device, const frame *const canvas, const tx_draw *const draw,
                          tx_error *const error)
{
    if (draw->output == TX_OUTPUT_LOD)
        return TX_LACKS(error, "the LOD query");
    const draw_state settings = state_of(canvas->target, draw);
    const cl_int textured[2] = {settings.textured, settings.textured2};
    /* An absent map's texels are never read, but the argument must be some buffer. */
    cl_map maps[2] = {{.sums = canvas->colors}, {.sums = canvas->colors}};
    for (int m = 0; m < 2; m++)
        if (textured[m])
            TX_TRY(
                cl_map_create(device, &draw->maps[m], &(const tx_read){0}, canvas->pixels, &maps[m], error));
    cl_mem state, vertices, pieces, progress, waiting;
    TX_TRY(cl_new_buffer(device, sizeof settings, &settings, &state, error));
    TX_TRY(cl_new_buffer(device, draw->vertex_count * sizeof(tx_vertex), draw->vertices, &vertices, error));
    TX_TRY(cl_new_buffer(device, draw->vertex_count * PIECES * sizeof(tx_vertex), NULL, &pieces, error));
    TX_TRY(cl_new_buffer(device, canvas->pixels * PROGRESS_BYTES, NULL, &progress, error));
    TX_TRY(cl_launch(
        device, CL_PART_RASTER, NULL, "clip", draw->vertex_count / 3, 1,
        (const cl_argument[]){CL_ARGUMENT(vertices), CL_ARGUMENT(state), CL_ARGUMENT(pieces), {0}}, error));
    TX_TRY(cl_new_buffer(device, sizeof(cl_int), NULL, &waiting, error));
    for (cl_int more = 1; more;) {
        CL_TRY("drawing", clEnqueueWriteBuffer(device->queue, waiting, CL_TRUE, 0, sizeof more,
                                               &(const cl_int){0}, 0, NULL, NULL));
        TX_TRY(cl_launch(device, CL_PART_RASTER, NULL, "advance", canvas->pixels, 1,
                         (const cl_argument[]){CL_ARGUMENT(pieces),
                                               CL_ARGUMENT(state),
                                               CL_ARGUMENT(canvas->colors),
                                               CL_ARGUMENT(canvas->depths),
                                               CL_ARGUMENT(progress),
                                               CL_ARGUMENT(canvas->lookups[0]),
                                               CL_ARGUMENT(canvas->lookups[1]),
                                               CL_ARGUMENT(maps[0].sums),
                                               CL_ARGUMENT(maps[1].sums),
                                               CL_ARGUMENT(waiting),
                                               {0}},
                         error));
        CL_TRY("drawing",
               clEnqueueReadBuffer(device->queue, waiting, CL_TRUE, 0, sizeof more, &more, 0, NULL, NULL));
        for (int m = 0; m < 2 && more; m++)
            if (textured[m])
                TX_TRY(cl_map_read(device, &maps[m], canvas->lookups[m], error));
    }
    return TX_OK;
}

tx_status cl_run_scene(tx_device *const device, const tx_scene *const scene, tx_image *const image,
                       tx_error *const error)
{
    if (!device->int64)
        return TX_LACKS(error, "64-bit integers (cles_khr_int64), which our rasteriser needs");
    const tx_target *const target = &scene->target;
    frame canvas = {.target = target, .pixels = tx_image_pixel_count(image)};
    const size_t slots = canvas.pixels * (size_t)target->samples;
    const cl_float4 clear = {{target->clear[0], target->clear[1], target->clear[2], target->clear[3]}};
    const cl_int format = (cl_int)target->format;
    TX_TRY(cl_new_buffer(device, slots * sizeof(cl_float4), NULL, &canvas.colors, error));
    TX_TRY(cl_new_buffer(device, slots * sizeof(cl_float), NULL, &canvas.depths, error));
    for (int m = 0; m < 2; m++)
        TX_TRY(cl_new_buffer(device, canvas.pixels * sizeof(cl_float4[3]), NULL, &canvas.lookups[m], error));
    TX_TRY(cl_launch(device, CL_PART_RASTER, NULL, "clear", slots, 1,
                     (const cl_argument[]){CL_ARGUMENT(canvas.colors),
                                           CL_ARGUMENT(canvas.depths),
                                           CL_ARGUMENT(clear),
                                           CL_ARGUMENT(format),
                                           {0}},
                     error));
    const size_t lasting = device->object_count;
    for (size_t i = 0; i < scene->draw_count; i++) {
        if (scene->draws[i].vertex_count)
            TX_TRY(run_draw(device, &canvas, &scene->draws[i], error));
        cl_release(device, lasting);
    }
    cl_mem result = canvas.colors;
    if (target->samples > 1) {
        TX_TRY(cl_new_buffer(device, canvas.pixels * sizeof(cl_float4), NULL, &result, error));
        TX_TRY(cl_launch(device, CL_PART_RASTER, NULL, "resolve", canvas.pixels, 1,
                         (const cl_argument[]){CL_ARGUMENT(canvas.colors),
                                               CL_ARGUMENT(result),
                                               CL_ARGUMENT(target->samples),
                                               CL_ARGUMENT(format),
                                               {0}},
                         error));
    }
    CL_TRY("reading pixels",
           clEnqueueReadBuffer(device->queue, result, CL_TRUE, 0, canvas.pixels * sizeof(cl_float4),
                               image->pixels, 0, NULL, NULL));
    /* The kernel has chosen each code; only its spelling as a float may be a few ULP off. */
    if (!tx_format_is_float(target->format))
        tx_snap_pixels(target->format, image);
    return TX_OK;
}
