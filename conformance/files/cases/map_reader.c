/* The "texture" and "sampler" objects of a case file. */
#include "conformance/case/names.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/cases/state_json.h"
#include "conformance/files/cases/texture_reader.h"

/* One word, or a list of one, serves every axis. */
static void read_wrap(const tx_node *const node, const int32_t axes, tx_wrap wrap[3])
{
    const size_t count = json_is_array(node->value) ? tx_node_length(node, 1, 3) : 0;
    if (count == 2 && axes == 3)
        tx_node_fail(node, "a 3d texture needs three modes, or one for all axes");
    for (size_t i = 0; i < (size_t)axes || i < count; i++) {
        const tx_node item = count ? tx_node_item(node, i < count ? i : 0) : *node;
        wrap[i] = tx_node_name(&item, tx_wrap_names, TX_WRAP_REPEAT);
    }
}

static void read_sampler(const tx_node *const node, const int32_t axes, tx_sampler *const sampler)
{
    if (!tx_node_has_fields(node, &tx_sampler_fields, (const char *const[]){"wrap", "seamless", NULL}))
        return;
    const tx_node wrap = tx_node_key(node, "wrap");
    read_wrap(&wrap, axes, sampler->wrap);
    tx_read_fields(node, &tx_sampler_fields, sampler);
    sampler->separate_faces = !tx_get_bool(node, "seamless", true);
    if (sampler->footprint == TX_FOOTPRINT_EWA)
        sampler->max_anisotropy = tx_get_float(node, "max_anisotropy", 16);
}

void tx_read_map(const tx_node *const holder, const char *const texture_key, const char *const sampler_key,
                 tx_map *const out)
{
    const tx_node texture = tx_node_key(holder, texture_key), sampler = tx_node_key(holder, sampler_key);
    out->sampler = tx_sampler_defaults();
    const bool lacks_levels = tx_read_texture(&texture, &out->texture);
    if (out->texture)
        read_sampler(&sampler, tx_texture_axes(out->texture->type), &out->sampler);
    else if (sampler.value)
        tx_node_fail(&sampler, "has no \"%s\" to read; add one, or remove this", texture_key);
    if (out->texture && lacks_levels && out->sampler.mip != TX_MIP_NONE)
        tx_node_fail(
            &texture,
            "the file asks for its levels to be generated, which cannot be done for %s; save it with "
            "its levels, or add \"level_count\": 1",
            tx_format_describe(out->texture->format)->name);
}
