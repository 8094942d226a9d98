#include "drivers/host/first_abi.h"

#include "util/common.h"

#include <stdlib.h>
#include <string.h>

/* Room for a struct's members from `first` up to `end`, the first that ABI 1 lacked. */
#define WORDS(type, first, end) ((offsetof(type, end) - offsetof(type, first)) / sizeof(uint32_t))

typedef struct first_map {
    tx_texture *texture;
    uint32_t sampler[WORDS(tx_sampler, mag, compare)];
} first_map;

typedef struct first_draw {
    tx_vertex *vertices;
    size_t vertex_count;
    first_map maps[2];
    uint32_t state[WORDS(tx_draw, bias, blender)];
} first_draw;

typedef struct first_lookup {
    uint32_t numbers[WORDS(tx_lookup, coord, cube)];
} first_lookup;

typedef struct first_case {
    char name[TX_NAME_SIZE];
    tx_case_kind kind;
    first_map map;
    uint32_t read[WORDS(tx_read, operation, low_bits)];
    tx_shader_stage stage;
    bool implicit;
    tx_reduction reduction;
    first_lookup *lookups;
    size_t lookup_count;
    int32_t columns;
    struct {
        uint32_t target[WORDS(tx_target, size, depth_format)];
        first_draw *draws;
        size_t draw_count;
    } scene;
} first_case;

static first_map first_map_of(const tx_map *const map)
{
    first_map copy = {.texture = map->texture};
    memcpy(copy.sampler, &map->sampler, sizeof copy.sampler);
    return copy;
}

static void fill(first_case *const copy, const tx_case *const test)
{
    memcpy(copy->name, test->name, sizeof copy->name);
    memcpy(copy->read, &test->read, sizeof copy->read);
    memcpy(copy->scene.target, &test->scene.target, sizeof copy->scene.target);
    for (size_t i = 0; i < test->lookup_count; i++)
        memcpy(&copy->lookups[i], &test->lookups[i], sizeof *copy->lookups);
    for (size_t i = 0; i < test->scene.draw_count; i++) {
        const tx_draw *const draw = &test->scene.draws[i];
        first_draw *const to = &copy->scene.draws[i];
        *to = (first_draw){draw->vertices,
                           draw->vertex_count,
                           {first_map_of(&draw->maps[0]), first_map_of(&draw->maps[1])},
                           {0}};
        memcpy(to->state, (const uint8_t *)draw + offsetof(tx_draw, bias), sizeof to->state);
    }
}

tx_status tx_first_abi_run(const tx_adapter *const adapter, tx_device *const device,
                           const tx_case *const test, tx_outcome *const outcome, tx_error *const error)
{
    first_case copy = {.kind = test->kind,
                       .map = first_map_of(&test->map),
                       .stage = test->stage,
                       .implicit = test->implicit,
                       .reduction = test->reduction,
                       .lookups = calloc(test->lookup_count + 1, sizeof *copy.lookups),
                       .lookup_count = test->lookup_count,
                       .columns = test->columns,
                       .scene = {.draws = calloc(test->scene.draw_count + 1, sizeof *copy.scene.draws),
                                 .draw_count = test->scene.draw_count}};
    const bool allocated = copy.lookups && copy.scene.draws;
    if (allocated)
        fill(&copy, test);
    const tx_status status = allocated
                                 ? adapter->run(device, (const tx_case *)(const void *)&copy, outcome, error)
                                 : TX_OUT_OF_MEMORY(error);
    free(copy.lookups);
    free(copy.scene.draws);
    return status;
}
