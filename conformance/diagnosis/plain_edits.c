#include "conformance/diagnosis/plain_edits.h"

#include "conformance/case/texels.h"

/* The plainest first. The later ones stand for whole families. */
static const tx_format PLAIN_FORMATS[] = {TX_FORMAT_RGBA32F,       TX_FORMAT_RGBA8,       TX_FORMAT_R32F,
                                          TX_FORMAT_RGBA16F,       TX_FORMAT_RGBA8_SNORM, TX_FORMAT_SRGB8_A8,
                                          TX_FORMAT_R8G8B8A8_UINT, TX_FORMAT_R8_UINT,     TX_FORMAT_D16_UNORM,
                                          TX_FORMAT_BC1_RGB_UNORM};

enum { TO_2D = TX_COUNT(PLAIN_FORMATS), TO_PLAIN_SIZE, TEXTURE_EDIT_COUNT };

static bool is_plainer(const size_t rank, const tx_format format)
{
    for (size_t i = 0; i <= rank; i++)
        if (PLAIN_FORMATS[i] == format)
            return false;
    return true;
}

/* New noise in a plainer format, type or size. */
static bool replace_texture(tx_case *const test, const size_t map, const size_t how)
{
    const tx_texture *const old = tx_case_map(test, map)->texture;
    if (!old || (how < TO_2D && !is_plainer(how, old->format)))
        return false;
    const int32_t *const size = old->levels[0].size;
    tx_texture_desc desc = {how == TO_2D ? TX_TEXTURE_2D : old->type,
                            how < TO_2D ? PLAIN_FORMATS[how] : old->format,
                            {size[0], size[1], size[2]},
                            old->level_count};
    if (how == TO_PLAIN_SIZE)
        desc =
            (tx_texture_desc){desc.type, desc.format, {16, 16, desc.type == TX_TEXTURE_3D ? 4 : size[2]}, 0};
    tx_texture *texture = NULL;
    if ((how == TO_2D && old->type == TX_TEXTURE_2D) || tx_texture_create(&desc, &texture, NULL) != TX_OK)
        return false;
    tx_texture_fill(texture, old->fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM : TX_TEXELS_NOISE, 1);
    return tx_case_replace_texture(test, map, texture);
}

static bool replace_target(tx_case *const test, const size_t rank)
{
    if (test->kind != TX_CASE_SCENE || !is_plainer(rank, test->scene.target.format))
        return false;
    test->scene.target.format = PLAIN_FORMATS[rank];
    return true;
}

enum { NO_BIAS, EXPLICIT_LOD, NEAR_ORIGIN, LOOKUP_EDIT_COUNT };

static bool simplify_lookups(tx_case *const test, const size_t how)
{
    if (test->kind != TX_CASE_LOOKUP || (how == NEAR_ORIGIN && test->read.operation == TX_OP_FETCH))
        return false;
    test->implicit = test->implicit && how != EXPLICIT_LOD;
    for (size_t i = 0; i < test->lookup_count; i++) {
        tx_lookup *const lookup = &test->lookups[i];
        lookup->bias = how == NEAR_ORIGIN ? lookup->bias : 0;
        if (how == EXPLICIT_LOD && lookup->has_gradients)
            *lookup = (tx_lookup){.coord = {lookup->coord[0], lookup->coord[1], lookup->coord[2]},
                                  .lod = (float)(i % 37) / 8 - 1,
                                  .cube = lookup->cube,
                                  .reference = lookup->reference};
        for (int k = 0; k < 3 && how == NEAR_ORIGIN; k++)
            lookup->coord[k] = isfinite(lookup->coord[k]) ? fmodf(lookup->coord[k], 8) : 0;
    }
    return true;
}

static bool keep_in_view(tx_case *const test)
{
    for (const tx_draw *draw = test->scene.draws; draw != test->scene.draws + test->scene.draw_count; draw++)
        for (size_t i = 0; i < draw->vertex_count; i++) {
            float *const at = draw->vertices[i].position;
            at[3] = at[3] > 0 ? at[3] : 1;
            for (int k = 0; k < 3; k++)
                at[k] = (float)tx_clamp(at[k], k < 2 ? -at[3] : 0, at[3]);
        }
    return true;
}

size_t tx_plain_edit_count(const tx_case *const test)
{
    return LOOKUP_EDIT_COUNT + tx_case_map_count(test) * TEXTURE_EDIT_COUNT + TX_COUNT(PLAIN_FORMATS) + 1;
}

bool tx_plain_edit(tx_case *const test, size_t which, const size_t unused)
{
    (void)unused;
    const size_t of_textures = tx_case_map_count(test) * TEXTURE_EDIT_COUNT;
    if (which < LOOKUP_EDIT_COUNT)
        return simplify_lookups(test, which);
    which -= LOOKUP_EDIT_COUNT;
    if (which < of_textures)
        return replace_texture(test, which / TEXTURE_EDIT_COUNT, which % TEXTURE_EDIT_COUNT);
    which -= of_textures;
    return which < TX_COUNT(PLAIN_FORMATS) ? replace_target(test, which) : keep_in_view(test);
}
