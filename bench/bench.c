/* Speeds within one process, on one thread. Each figure is the best of several runs, and is printed as a
 * ratio to another figure of the same run. bench/run adds the timings of whole commands. */
#include "bench/yardstick.h"
#include "conformance/case/texels.h"
#include "conformance/judge/judge.h"
#include "conformance/model/model.h"
#include "drivers/host/channel.h"
#include "drivers/host/discovery.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GRID 1000
#define SCENE_SIZE 1024
#define RUNS 7

static tx_error problem;

static void require(const tx_status status)
{
    if (status == TX_OK)
        return;
    fprintf(stderr, "bench: %s\n", problem.message);
    exit(2);
}

/* Sets `seconds` to the least time that the statement takes. */
#define BEST_TIME(seconds, runs, statement)                \
    do {                                                   \
        (seconds) = INFINITY;                              \
        for (int run = 0; run < (runs); run++) {           \
            const double start = tx_now();                 \
            statement;                                     \
            (seconds) = tx_min(seconds, tx_now() - start); \
        }                                                  \
    } while (0)

static tx_map noise_map(const tx_format format, const int32_t size)
{
    tx_map map = {.sampler = tx_sampler_defaults()};
    require(tx_texture_create(&(const tx_texture_desc){TX_TEXTURE_2D, format, {size, size}, 0}, &map.texture,
                              &problem));
    tx_texture_fill(map.texture, TX_TEXELS_NOISE, 1);
    map.sampler.mag = map.sampler.min = TX_FILTER_LINEAR;
    map.sampler.mip = TX_MIP_LINEAR;
    return map;
}

/* A grid turned by 30 degrees at 1.5 texels a pixel, with the LOD rising from 0 to 4 over it. */
static tx_case lookup_workload(const int32_t rows)
{
    tx_case test = {
        .map = noise_map(TX_FORMAT_RGBA8, 256), .lookup_count = (size_t)GRID * (size_t)rows, .columns = GRID};
    test.lookups = calloc(test.lookup_count, sizeof *test.lookups);
    require(test.lookups ? TX_OK : TX_OUT_OF_MEMORY(&problem));
    const double cosine = 1.5 / 256 * sqrt(0.75), sine = 1.5 / 256 * 0.5;
    for (int32_t y = 0; y < rows; y++)
        for (int32_t x = 0; x < GRID; x++)
            test.lookups[y * GRID + x] =
                (tx_lookup){.coord = {(float)(x * cosine - y * sine), (float)(x * sine + y * cosine)},
                            .lod = (float)(4.0 * (y * GRID + x) / (double)test.lookup_count)};
    return test;
}

static void run_yardstick(const tx_case *const test, const tx_image *const out)
{
    const tx_texture *const texture = test->map.texture;
    for (size_t i = 0; i < test->lookup_count; i++) {
        const tx_lookup *const lookup = &test->lookups[i];
        double value[4];
        yardstick_trilinear(texture->levels, texture->level_count, lookup->coord[0], lookup->coord[1],
                            lookup->lod, value);
        for (int c = 0; c < 4; c++)
            out->pixels[i][c] = (float)value[c];
    }
}

static double time_judging(const tx_case *const test, const tx_image *const exact,
                           const tx_model *const model, const tx_verdict expected)
{
    tx_outcome outcome;
    tx_judgement judgement;
    double seconds;
    require(tx_model_run(model, test, &outcome, &problem));
    const tx_evidence evidence = {.test = test, .exact = exact, .outcome = &outcome, .limits = model->limits};
    BEST_TIME(
        seconds, RUNS,
        (require(tx_judge_evidence(&evidence, &judgement, &problem)), tx_judgement_destroy(&judgement)));
    require(judgement.verdict == expected
                ? TX_OK
                : TX_FAIL(&problem, TX_INVALID, "the verdict is %s", tx_verdict_names[judgement.verdict]));
    tx_image_destroy(&outcome.image);
    return seconds;
}

/* Returns the time of the best tier's lookups and of judging them. */
static double bench_lookups(const int32_t rows, const bool prints)
{
    tx_case test = lookup_workload(rows);
    const double millions = 1e-6 * (double)test.lookup_count;
    const tx_tier best = tx_tier_current();
    tx_image image;
    double yardstick, sampling = 0;
    require(tx_image_create(&image, GRID, rows, &problem));
    BEST_TIME(yardstick, RUNS, run_yardstick(&test, &image));
    if (prints)
        printf("%-44s %8.1f M/s\n", "Yardstick", millions / yardstick);
    for (tx_tier tier = prints ? TX_TIER_PLAIN : best; tier <= best; tier++) {
        require(tx_tier_force(tier, &problem));
        BEST_TIME(sampling, RUNS,
                  require(tx_sample(test.map.texture, &test.map.sampler, NULL, test.lookups,
                                    test.lookup_count, image.pixels, &problem)));
        if (prints)
            printf("Exact trilinear lookups, %-19s %8.1f M/s %6.2fx the yardstick\n", tx_tier_name(tier),
                   millions / sampling, yardstick / sampling);
    }
    const tx_model right = {
        .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8},
        .path = {.weights = {8, TX_ROUND_NEAREST}, .mip = {8, TX_ROUND_NEAREST}}};
    const double judging = time_judging(&test, &image, &right, TX_PASS);
    if (prints) {
        const tx_model wrong =
            tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_COLOR_OFFSET, .amount = 8});
        printf("%-44s %8.1f M/s %6.2fx the yardstick\n", "Judging them, with all deviation figures",
               millions / judging, yardstick / judging);
        printf("%-57s %6.2fx the time of a right one\n", "Judging an image that is wrong everywhere",
               time_judging(&test, &image, &wrong, TX_FAIL) / judging);
    }
    tx_image_destroy(&image);
    tx_case_destroy(&test);
    return sampling + judging;
}

static void bench_scene_on(const char *const id, const tx_case *const test, const double ours)
{
    tx_device_list list = {0};
    require(tx_discover(&(const tx_discovery){ADAPTER_FOLDER, &id, 1, 60, false, NULL}, &list, &problem));
    for (const tx_found_device *found = list.devices; found < list.devices + list.count; found++) {
        if (strcmp(found->id, id) != 0 || found->unusable.message[0])
            continue;
        tx_worker worker;
        double least = INFINITY;
        require(
            tx_worker_start(&worker, &found->location, 60, &(int32_t){0}, &(tx_device_info){0}, &problem));
        for (int run = 0; run < RUNS; run++) {
            tx_outcome outcome;
            double seconds;
            require(tx_worker_submit(&worker, test, &problem));
            require(tx_worker_collect(&worker, &outcome, &seconds, &problem));
            tx_image_destroy(&outcome.image);
            least = tx_min(least, seconds);
        }
        tx_worker_stop(&worker, NULL);
        printf("  the same on %-30s %8.1f /s  %6.2fx as fast here\n", id, 1 / least, least / ours);
    }
    free(list.devices);
}

/* A receding textured quad that fills the target. */
static void bench_scene(void)
{
    static const float CORNERS[6][3] = {{-1, -1, 4}, {1, -1, 4}, {1, 1, 1},
                                        {-1, -1, 4}, {1, 1, 1},  {-1, 1, 1}};
    tx_vertex vertices[6];
    for (int i = 0; i < 6; i++) {
        const float x = CORNERS[i][0], y = CORNERS[i][1], w = CORNERS[i][2];
        vertices[i] = (tx_vertex){.position = {x * w, y * w, w / 2, w},
                                  .color = {1, 1, 1, 1},
                                  .coord = {2.3f * x * w, 6.1f * y, 0, 1}};
    }
    tx_draw draw = {.vertices = vertices, .vertex_count = 6, .maps = {noise_map(TX_FORMAT_RGBA8, 256)}};
    const tx_case test = {
        .kind = TX_CASE_SCENE,
        .scene = {{.size = {SCENE_SIZE, SCENE_SIZE}, .format = TX_FORMAT_RGBA8, .samples = 1}, &draw, 1}};
    tx_image image;
    double seconds;
    BEST_TIME(seconds, RUNS,
              (require(tx_scene_render(&test.scene, &image, &problem)), tx_image_destroy(&image)));
    printf("%-44s %8.1f /s\n", "Exact trilinear scene, 1024 x 1024", 1 / seconds);
    setenv("LP_NUM_THREADS", "0", 1);
    bench_scene_on("gl:softpipe", &test, seconds);
    bench_scene_on("gl:llvmpipe", &test, seconds);
    tx_texture_destroy(&draw.maps[0].texture);
}

static void bench_pyramid(const tx_format format)
{
    tx_map map = noise_map(format, 2048);
    double seconds;
    BEST_TIME(seconds, 3, require(tx_texture_generate_mips(map.texture, TX_REDUCE_BOX, &problem)));
    printf("Mip chain of 2048 x 2048 %-19s %8.1f M source texels/s\n", tx_format_describe(format)->name,
           2048 * 2048 * 1e-6 / seconds);
    tx_texture_destroy(&map.texture);
}

int main(const int argc, char **const argv)
{
    if (argc > 1 && strcmp(argv[1], TX_WORKER_FLAG) == 0)
        return tx_worker_serve(argc - 2, argv + 2);
    setvbuf(stdout, NULL, _IOLBF, 0);
    const double whole = bench_lookups(GRID, true);
    printf("%-57s %6.2fx the time\n", "Sampling and judging ten times the lookups",
           whole / bench_lookups(GRID / 10, false));
    bench_scene();
    bench_pyramid(TX_FORMAT_RGBA8);
    bench_pyramid(TX_FORMAT_SRGB8_A8);
    bench_pyramid(TX_FORMAT_RGBA32F);
    return 0;
}
