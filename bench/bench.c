/* Speeds within one process, on one thread. Each figure is the best of several runs, and is printed as a
 * ratio to another figure of the same run. bench/run adds the timings of whole commands. */
#include "bench/yardstick.h"
#include "conformance/case/texels.h"
#include "conformance/catalogue/catalogue.h"
#include "conformance/judge/judge.h"
#include "conformance/model/model.h"
#include "drivers/host/discovery.h"
#include "util/os/libc.h"
#include "util/os/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GRID 1000
#define SCENE_SIZE 1024
#define ROWS 250
#define RUNS 3
#define ROUNDS 5

static tx_error problem;

static _Noreturn void give_up(const char *const reason)
{
    fprintf(stderr, "bench: %s\n", reason);
    exit(2);
}

static void require(const tx_status status)
{
    if (status != TX_OK)
        give_up(problem.message);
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

typedef struct workload {
    const char *name;
    tx_texture_type type;
    tx_format format;
    bool gradients, nearest, compares;
    enum { PLAIN, GATHER, MINIMUM, RIP_MAP, ANISOTROPIC } read;
} workload;

/* Trilinear, 2D and at an explicit LOD, unless they say otherwise. */
static const workload WORKLOADS[] = {
    {.name = "rgba8", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8},
    {.name = "rgba8, gradients", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .gradients = true},
    {.name = "srgb8_a8", .type = TX_TEXTURE_2D, .format = TX_FORMAT_SRGB8_A8},
    {.name = "rgba16f", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA16F},
    {.name = "rgb565", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGB565},
    {.name = "Nearest", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .nearest = true},
    {.name = "3D", .type = TX_TEXTURE_3D, .format = TX_FORMAT_RGBA8},
    {.name = "Cube", .type = TX_TEXTURE_CUBE, .format = TX_FORMAT_RGBA8},
    {.name = "BC7", .type = TX_TEXTURE_2D, .format = TX_FORMAT_BC7_UNORM},
    {.name = "Depth comparison", .type = TX_TEXTURE_2D, .format = TX_FORMAT_D16_UNORM, .compares = true},
    /* The rest are rarer, and the first mean leaves them out. */
    {.name = "rgba8_snorm", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8_SNORM},
    {.name = "BC3 sRGB", .type = TX_TEXTURE_2D, .format = TX_FORMAT_BC3_SRGB},
    {.name = "Gather", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .read = GATHER},
    {.name = "Minimum", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .read = MINIMUM},
    {.name = "Rip-map", .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .gradients = true, .read = RIP_MAP},
    {.name = "Anisotropic",
     .type = TX_TEXTURE_2D,
     .format = TX_FORMAT_RGBA8,
     .gradients = true,
     .read = ANISOTROPIC},
};
#define COMMON_WORKLOADS 10

/* Judging a wrong image of these is so slow that they get fewer lookups. */
static int32_t rows_of(const workload *const work)
{
    return work->read >= RIP_MAP ? ROWS / 10 : ROWS;
}

static const tx_model RIGHT = {
    .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8},
    .path = {.weights = {8, TX_ROUND_NEAREST}, .mip = {8, TX_ROUND_NEAREST}}};

static tx_map noise_map(const tx_texture_type type, const tx_format format, const int32_t size)
{
    tx_map map = {.sampler = tx_sampler_defaults()};
    require(tx_texture_create(&(const tx_texture_desc){type, format, {size, size, size}, 0}, &map.texture,
                              &problem));
    tx_texture_fill(map.texture, TX_TEXELS_NOISE, 1);
    map.sampler.mag = map.sampler.min = TX_FILTER_LINEAR;
    map.sampler.mip = TX_MIP_LINEAR;
    return map;
}

/* A grid turned by 30 degrees at 1.5 texels a pixel, with the LOD rising from 0 to 4 over it. */
static tx_case lookup_workload(const workload *const work, const int32_t rows)
{
    const int32_t size = work->type == TX_TEXTURE_3D ? 64 : 256;
    tx_case test = {.map = noise_map(work->type, work->format, size),
                    .lookup_count = (size_t)GRID * (size_t)rows,
                    .columns = GRID};
    test.lookups = calloc(test.lookup_count, sizeof *test.lookups);
    if (!test.lookups)
        give_up("out of memory");
    test.map.sampler.compare = work->compares ? TX_TAP_COMPARE_LESS : TX_TAP_COMPARE_NONE;
    if (work->nearest) {
        test.map.sampler.mag = test.map.sampler.min = TX_FILTER_NEAREST;
        test.map.sampler.mip = TX_MIP_NEAREST;
    }
    test.read.operation = work->read == GATHER ? TX_OP_GATHER : TX_OP_SAMPLE;
    test.map.sampler.reduction = work->read == MINIMUM ? TX_TAPS_MIN : TX_TAPS_MEAN;
    test.map.sampler.max_anisotropy = work->read == ANISOTROPIC ? 8 : 1;
    if (work->read == RIP_MAP) {
        require(tx_texture_generate_rip(test.map.texture, &problem));
        test.map.sampler.mip = TX_MIP_RIP;
    }
    const double narrowing = work->read >= RIP_MAP ? 0.3 : 1;
    const double cosine = 1.5 / size * sqrt(0.75), sine = 1.5 / size * 0.5;
    for (int32_t i = 0; i < rows * GRID; i++) {
        const int32_t x = i % GRID, y = i / GRID;
        const double lod = 4.0 * i / (double)test.lookup_count, step = exp2(lod) / 1.5;
        tx_lookup *const lookup = &test.lookups[i];
        *lookup = (tx_lookup){.coord = {(float)(x * cosine - y * sine), (float)(x * sine + y * cosine),
                                        (float)((x + y) * sine - 2)},
                              .lod = (float)lod,
                              .ddx = {(float)(step * cosine), (float)(step * sine)},
                              .ddy = {(float)(-narrowing * step * sine), (float)(narrowing * step * cosine)},
                              .has_gradients = work->gradients,
                              .reference = 0.4f};
    }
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
                           const tx_model *const model, const bool right)
{
    tx_outcome outcome;
    tx_judgement judgement;
    double seconds;
    require(tx_model_run(model, test, &outcome, &problem));
    const tx_evidence evidence = {.test = test, .exact = exact, .outcome = &outcome, .limits = model->limits};
    BEST_TIME(
        seconds, RUNS,
        (require(tx_judge_evidence(&evidence, &judgement, &problem)), tx_judgement_destroy(&judgement)));
    require((judgement.verdict == TX_PASS) == right
                ? TX_OK
                : TX_FAIL(&problem, TX_INVALID, "the verdict is %s", tx_verdict_names[judgement.verdict]));
    tx_image_destroy(&outcome.image);
    return seconds;
}

enum { SAMPLING, JUDGING_RIGHT, JUDGING_WRONG, JUDGING_SHIFTED, COLUMN_COUNT };

/* Fills the columns for judging, with the time for one pixel. */
static void time_judgements(const tx_case *const test, const tx_image *const exact,
                            double seconds[COLUMN_COUNT])
{
    const tx_model wrong =
        tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_COLOR_OFFSET, .amount = 64});
    const tx_model shifted = tx_model_with_fault(
        TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_SHIFT, .which = TX_EVERY, .amount = 0.25});
    const double pixels = (double)tx_image_pixel_count(exact);
    seconds[JUDGING_RIGHT] = time_judging(test, exact, &RIGHT, true) / pixels;
    seconds[JUDGING_WRONG] = time_judging(test, exact, &wrong, false) / pixels;
    /* So small a shift is within an anisotropic envelope. */
    seconds[JUDGING_SHIFTED] =
        test->map.sampler.max_anisotropy > 1 ? NAN : time_judging(test, exact, &shifted, false) / pixels;
}

/* For one lookup. */
static void time_workload(const workload *const work, double seconds[COLUMN_COUNT])
{
    tx_case test = lookup_workload(work, rows_of(work));
    tx_image image;
    require(tx_image_create(&image, GRID, rows_of(work), &problem));
    BEST_TIME(seconds[SAMPLING], RUNS,
              require(tx_sample(test.map.texture, &test.map.sampler, &test.read, test.lookups,
                                test.lookup_count, image.pixels, &problem)));
    seconds[SAMPLING] /= (double)test.lookup_count;
    time_judgements(&test, &image, seconds);
    tx_image_destroy(&image);
    tx_case_destroy(&test);
}

/* For one lookup. */
static double time_yardstick(void)
{
    tx_case test = lookup_workload(WORKLOADS, ROWS);
    tx_image image;
    double seconds;
    require(tx_image_create(&image, GRID, ROWS, &problem));
    BEST_TIME(seconds, 2 * RUNS, run_yardstick(&test, &image));
    tx_image_destroy(&image);
    tx_case_destroy(&test);
    return seconds / (GRID * ROWS);
}

/* Every so many of the catalogue's cases, scenes included, on a device with 8-bit weights. For one
 * pixel. */
static void time_catalogue(double seconds[2])
{
    tx_catalogue catalogue;
    double pixels = 0;
    require(tx_catalogue_create(&catalogue, &problem));
    seconds[0] = seconds[1] = 0;
    for (size_t i = 0; i < catalogue.count; i += 7) {
        tx_case test;
        tx_outcome outcome;
        tx_image exact;
        tx_judgement judgement;
        require(tx_entry_build(&catalogue.entries[i], &test, &problem));
        if (tx_case_check_portable(&test, NULL) == TX_OK) {
            require(tx_model_run(&RIGHT, &test, &outcome, &problem));
            const double start = tx_now();
            require(tx_case_exact(&test, 1, &exact, &problem));
            const double middle = tx_now();
            require(tx_judge_evidence(
                &(const tx_evidence){
                    .test = &test, .exact = &exact, .outcome = &outcome, .limits = RIGHT.limits},
                &judgement, &problem));
            seconds[0] += middle - start;
            seconds[1] += tx_now() - middle;
            pixels += (double)tx_image_pixel_count(&outcome.image);
            tx_judgement_destroy(&judgement);
            tx_image_destroy(&outcome.image);
            tx_image_destroy(&exact);
        }
        tx_case_destroy(&test);
    }
    seconds[0] /= pixels;
    seconds[1] /= pixels;
    tx_catalogue_destroy(&catalogue);
}

/* A receding textured quad that fills the target. It points into itself. */
typedef struct floor_scene {
    tx_vertex vertices[6];
    tx_draw draw;
    tx_case test;
} floor_scene;

static void make_floor(floor_scene *const out)
{
    static const float CORNERS[6][3] = {{-1, -1, 4}, {1, -1, 4}, {1, 1, 1},
                                        {-1, -1, 4}, {1, 1, 1},  {-1, 1, 1}};
    for (int i = 0; i < 6; i++) {
        const float x = CORNERS[i][0], y = CORNERS[i][1], w = CORNERS[i][2];
        out->vertices[i] = (tx_vertex){.position = {x * w, y * w, w / 2, w},
                                       .color = {1, 1, 1, 1},
                                       .coord = {2.3f * x * w, 6.1f * y, 0, 1}};
    }
    out->draw = (tx_draw){.vertices = out->vertices,
                          .vertex_count = 6,
                          .maps = {noise_map(TX_TEXTURE_2D, TX_FORMAT_RGBA8, 256)}};
    out->test = (tx_case){
        .kind = TX_CASE_SCENE,
        .scene = {
            {.size = {SCENE_SIZE, SCENE_SIZE}, .format = TX_FORMAT_RGBA8, .samples = 1}, &out->draw, 1}};
}

static double time_rendering(const tx_case *const test)
{
    tx_image image;
    double seconds;
    BEST_TIME(seconds, RUNS,
              (require(tx_scene_render(&test->scene, &image, &problem)), tx_image_destroy(&image)));
    return seconds;
}

/* For one pixel. */
static void time_floor(double seconds[COLUMN_COUNT])
{
    floor_scene scene;
    tx_image image;
    make_floor(&scene);
    seconds[SAMPLING] = time_rendering(&scene.test) / (SCENE_SIZE * SCENE_SIZE);
    require(tx_scene_render(&scene.test.scene, &image, &problem));
    time_judgements(&scene.test, &image, seconds);
    tx_image_destroy(&image);
    tx_texture_destroy(&scene.draw.maps[0].texture);
}

/* For a profiler: one workload alone, by its name. */
static int bench_one(const char *const name)
{
    for (size_t i = 0; i < TX_COUNT(WORKLOADS); i++) {
        double seconds[COLUMN_COUNT];
        if (strcmp(WORKLOADS[i].name, name) != 0)
            continue;
        time_workload(&WORKLOADS[i], seconds);
        printf("%s: %.1f ns to sample, %.1f to judge, %.1f if wrong, %.1f if shifted\n", name,
               1e9 * seconds[SAMPLING], 1e9 * seconds[JUDGING_RIGHT], 1e9 * seconds[JUDGING_WRONG],
               1e9 * seconds[JUDGING_SHIFTED]);
        return 0;
    }
    fprintf(stderr, "bench: there is no workload called \"%s\"\n", name);
    return 2;
}

/* The table has these rows after the workloads. */
enum { CATALOGUE_ROW = TX_COUNT(WORKLOADS), SCENE_ROW, ROW_COUNT };

/* Seconds for one lookup or pixel, or NaN where a row has no figure. */
typedef struct timings {
    double yardstick, rows[ROW_COUNT][COLUMN_COUNT];
} timings;

/* A shared machine has slow spells of many seconds. Each figure, the yardstick's too, is the best of rounds
 * that lie well apart, so that a spell neither flatters a row nor spoils it. */
static timings time_rounds(void)
{
    timings best = {.yardstick = INFINITY};
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i < ROW_COUNT; i++) {
            double seconds[COLUMN_COUNT] = {NAN, NAN, NAN, NAN};
            best.yardstick = tx_min(best.yardstick, time_yardstick());
            if (i == CATALOGUE_ROW)
                time_catalogue(seconds);
            else if (i == SCENE_ROW)
                time_floor(seconds);
            else
                time_workload(&WORKLOADS[i], seconds);
            for (int k = 0; k < COLUMN_COUNT; k++)
                best.rows[i][k] = round ? fmin(best.rows[i][k], seconds[k]) : seconds[k];
        }
    return best;
}

static void print_means(const timings *const best, const int rows)
{
    printf("Geometric mean of all %-2d", rows);
    for (int k = 0; k < COLUMN_COUNT; k++) {
        double logs = 0, count = 0;
        for (int i = 0; i < rows; i++) {
            logs += isnan(best->rows[i][k]) ? 0 : log(best->yardstick / best->rows[i][k]);
            count += !isnan(best->rows[i][k]);
        }
        printf(" %9.2f", exp(logs / count));
    }
    putchar('\n');
}

static void bench_table(void)
{
    const timings best = time_rounds();
    printf("The yardstick makes %.1f M lookups/s. Rates over that, on the %s tier:\n%-24s %9s %9s %9s %9s\n",
           1e-6 / best.yardstick, tx_tier_name(tx_tier_current()), "", "sampling", "judging", "if wrong",
           "shifted");
    for (int i = 0; i < ROW_COUNT; i++) {
        printf("%-24s", i == CATALOGUE_ROW ? "The catalogue's mix"
                        : i == SCENE_ROW   ? "A trilinear scene"
                                           : WORKLOADS[i].name);
        for (int k = 0; k < COLUMN_COUNT && !isnan(best.rows[i][k]); k++)
            printf(" %9.2f", best.yardstick / best.rows[i][k]);
        putchar('\n');
        if (i + 1 == COMMON_WORKLOADS || i + 1 == ROW_COUNT)
            print_means(&best, i + 1);
    }
}

static void bench_scene_on(const char *const id, const tx_case *const test, const double ours)
{
    tx_device_list list = {0};
    tx_device_search search = {.selector_count = 1, .timeout = 60};
    snprintf(search.selectors[0], TX_ID_SIZE, "%s", id);
    putenv("TEXACT_ADAPTER_PATH=" ADAPTER_FOLDER);
    require(tx_discover(&search, NULL, &list, &problem));
    for (const tx_found_device *found = list.devices; found < list.devices + list.count; found++) {
        if (strcmp(found->id, id) != 0 || found->unusable.message[0])
            continue;
        tx_worker worker;
        double least = INFINITY;
        require(
            tx_worker_start(&worker, &found->location, 60, &(int32_t){0}, &(tx_device_info){0}, &problem));
        for (int run = 0; run < RUNS; run++) {
            tx_attempt attempt;
            require(tx_worker_submit(&worker, test, &problem));
            tx_worker_collect(&worker, &attempt);
            problem = attempt.cause;
            require(attempt.status);
            tx_image_destroy(&attempt.outcome.image);
            least = tx_min(least, attempt.seconds);
        }
        tx_worker_stop(&worker, NULL);
        printf("  the same on %-30s %8.1f /s  %6.2fx as fast here\n", id, 1 / least, least / ours);
    }
    free(list.devices);
}

static void bench_scene(void)
{
    floor_scene scene;
    make_floor(&scene);
    const double seconds = time_rendering(&scene.test);
    printf("%-44s %8.1f /s\n", "Exact trilinear scene, 1024 x 1024", 1 / seconds);
    static char one_thread[] = "LP_NUM_THREADS=0";
    putenv(one_thread);
    bench_scene_on("gl:softpipe", &scene.test, seconds);
    bench_scene_on("gl:llvmpipe", &scene.test, seconds);
    tx_texture_destroy(&scene.draw.maps[0].texture);
}

static void bench_pyramid(const tx_format format)
{
    tx_map map = noise_map(TX_TEXTURE_2D, format, 2048);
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
    if (argc > 1)
        return bench_one(argv[1]);
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench_table();
    bench_scene();
    bench_pyramid(TX_FORMAT_RGBA8);
    bench_pyramid(TX_FORMAT_SRGB8_A8);
    bench_pyramid(TX_FORMAT_RGBA32F);
    return 0;
}
