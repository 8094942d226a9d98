#include "conformance/files/cases/blend_json.h"

#include "conformance/case/names.h"
#include "conformance/files/json/json_out.h"

#include <string.h>

static const char CHANNELS[] = "rgba";

static tx_blend_equation read_equation(const tx_node *const blend, const char *const key,
                                       const tx_blend_equation absent)
{
    const tx_node node = tx_node_key(blend, key);
    if (!tx_node_is_object(&node, (const char *const[]){"src", "dst", "op", NULL}))
        return absent;
    const tx_blend_factor src = tx_get_name(&node, "src", tx_blend_factor_names, TX_FACTOR_ONE);
    const tx_blend_factor dst = tx_get_name(&node, "dst", tx_blend_factor_names, TX_FACTOR_ZERO);
    return (tx_blend_equation){src, dst, tx_get_name(&node, "op", tx_blend_op_names, TX_BLEND_OP_ADD)};
}

static void read_blender(const tx_node *const blend, tx_blender *const out)
{
    tx_node_is_object(blend, (const char *const[]){"color", "alpha", "constant", "source1", NULL});
    out->color =
        read_equation(blend, "color", (tx_blend_equation){TX_FACTOR_ONE, TX_FACTOR_ZERO, TX_BLEND_OP_ADD});
    out->alpha = read_equation(blend, "alpha", out->color);
    tx_get_floats(blend, "constant", 4, 4, out->constant);
    tx_get_floats(blend, "source1", 4, 4, out->source1);
}

void tx_read_blend(const tx_node *const node, tx_draw *const draw)
{
    const tx_node blend = tx_node_key(node, "blend"), mask = tx_node_key(node, "write_mask");
    if (json_is_object(blend.value)) {
        draw->blend = TX_BLEND_EQUATIONS;
        read_blender(&blend, &draw->blender);
    } else {
        draw->blend = tx_node_name(&blend, tx_blend_names, TX_BLEND_NONE);
        if (draw->blend == TX_BLEND_EQUATIONS)
            tx_node_fail(&blend, "write the equations out, as in {\"color\": {\"src\": \"src_alpha\", "
                                 "\"dst\": \"one\", \"op\": \"add\"}}");
    }
    const char *const written = tx_get_string(node, "write_mask", CHANNELS);
    if (written[strspn(written, CHANNELS)])
        tx_node_fail(&mask, "must list some of r, g, b and a, such as \"rgb\"");
    for (uint32_t c = 0; c < 4; c++)
        draw->kept_channels |= (uint32_t)!strchr(written, CHANNELS[c]) << c;
}

static json_t *equation_json(const tx_blend_equation *const equation)
{
    return json_pack("{s:s, s:s, s:s}", "src", tx_blend_factor_names[equation->src], "dst",
                     tx_blend_factor_names[equation->dst], "op", tx_blend_op_names[equation->op]);
}

static void set_unless_zero(json_t *const object, const char *const key, const float color[4])
{
    if (color[0] != 0 || color[1] != 0 || color[2] != 0 || color[3] != 0)
        json_object_set_new(object, key, tx_json_floats(color, 4));
}

void tx_write_blend(json_t *const object, const tx_draw *const draw)
{
    const tx_blender *const blender = &draw->blender;
    if (draw->blend == TX_BLEND_EQUATIONS) {
        json_t *const blend = json_pack("{s:o, s:o}", "color", equation_json(&blender->color), "alpha",
                                        equation_json(&blender->alpha));
        set_unless_zero(blend, "constant", blender->constant);
        set_unless_zero(blend, "source1", blender->source1);
        json_object_set_new(object, "blend", blend);
    } else if (draw->blend != TX_BLEND_NONE) {
        json_object_set_new(object, "blend", json_string(tx_blend_names[draw->blend]));
    }
    char written[5] = "";
    for (size_t c = 0, count = 0; c < 4; c++)
        if (!((draw->kept_channels >> c) & 1))
            written[count++] = CHANNELS[c];
    if (draw->kept_channels)
        json_object_set_new(object, "write_mask", json_string(written));
}
