#include "conformance/catalogue/scene_builder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A name is an entry's first member. */
static int compare_names(const void *const a, const void *const b)
{
    return strcmp(a, b);
}

/* A family is the second part of a name. */
static bool share_family(const tx_entry *const a, const tx_entry *const b)
{
    const size_t start = strlen("texact.");
    return strncmp(a->name, b->name, start + strcspn(a->name + start, ".") + 1) == 0;
}

/* Later editions leave a family's choice as it is. */
static bool may_be_smoke(const tx_entry *const entry, const int32_t first_edition)
{
    return entry->core && entry->edition == first_edition;
}

/* Two core cases of each family, far apart in it, or three of a large one. */
static void choose_smoke_set(const tx_catalogue *const catalogue)
{
    tx_entry *const end = catalogue->entries + catalogue->count;
    for (tx_entry *first = catalogue->entries, *last = first; first < end; first = last) {
        size_t core = 0, seen = 0;
        int32_t edition = catalogue->edition;
        for (; last < end && share_family(first, last); last++)
            edition = tx_imin(edition, last->edition);
        for (const tx_entry *entry = first; entry < last; entry++)
            core += may_be_smoke(entry, edition);
        const size_t wanted = core > 16 ? 3 : 2;
        for (tx_entry *entry = first; entry < last; entry++) {
            for (size_t i = 0; i < wanted && may_be_smoke(entry, edition); i++)
                entry->smoke |= seen == core * (2 * i + 1) / (2 * wanted);
            seen += may_be_smoke(entry, edition);
        }
    }
}

tx_status tx_catalogue_create(tx_catalogue *const out, tx_error *const error)
{
    *out = (tx_catalogue){.edition = 1};
    tx_add_addressing_cases(out);
    tx_add_level_cases(out);
    tx_add_pyramid_cases(out);
    tx_add_triangle_cases(out);
    tx_add_output_cases(out);
    tx_add_format_cases(out);
    tx_add_view_cases(out);
    tx_add_blender_cases(out);
    tx_add_fragment_cases(out);
    tx_add_showcase_cases(out);
    /* Cases that are added after a release go in a new edition, so that its baselines do not speak for them.
     */
    out->edition = 2;
    tx_add_web_cases(out);
    tx_add_accuracy_cases(out);
    tx_add_lone_cases(out);
    tx_add_blend_constant_cases(out);
    tx_add_texel_path_cases(out);
    tx_add_shader_path_cases(out);
    if (out->out_of_memory) {
        tx_catalogue_destroy(out);
        return TX_OUT_OF_MEMORY(error);
    }
    qsort(out->entries, out->count, sizeof *out->entries, compare_names);
    choose_smoke_set(out);
    return TX_OK;
}

void tx_catalogue_destroy(tx_catalogue *const catalogue)
{
    free(catalogue->entries);
    *catalogue = (tx_catalogue){0};
}

const tx_entry *tx_catalogue_find(const tx_catalogue *const catalogue, const char *const name)
{
    return bsearch(name, catalogue->entries, catalogue->count, sizeof *catalogue->entries, compare_names);
}

tx_status tx_entry_build(const tx_entry *const entry, tx_case *const out, tx_error *const error)
{
    tx_scene_builder builder = {.test = out, .random = {14695981039346656037U}, .error = error};
    for (const char *letter = entry->name; *letter; letter++)
        builder.random.state = (builder.random.state ^ (uint8_t)*letter) * 1099511628211U;
    *out = (tx_case){.kind = entry->scene ? TX_CASE_SCENE : TX_CASE_LOOKUP};
    snprintf(out->name, sizeof out->name, "%s", entry->name);
    if (entry->scene)
        entry->scene(&builder, entry->choice);
    else
        builder.status = tx_make_lookup_case(&entry->lookups, &builder.random, out, error);
    if (builder.status == TX_OK)
        builder.status = tx_case_finish(out, error);
    if (builder.status != TX_OK)
        tx_case_destroy(out);
    return builder.status;
}
