#include "conformance/files/images/exr_channels.h"

#include "util/common.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <string.h>

typedef struct part {
    int index;
    const char *name;
    const exr_attr_chlist_t *channels;
} part;

/* A channel "diffuse.R" is in the layer "diffuse". */
typedef struct layer {
    part in;
    const char *name;
    size_t length; /* of the name with its dot; 0 for the channels that have no layer */
} layer;

static bool get_part(exr_const_context_t context, const int index, part *const out)
{
    int count = 0;
    int32_t length;
    const exr_attribute_t *attribute = NULL;
    *out = (part){index, "", NULL};
    if (exr_get_count(context, &count) != EXR_ERR_SUCCESS || index >= count ||
        exr_get_channels(context, index, &out->channels) != EXR_ERR_SUCCESS)
        return false;
    if (exr_get_attribute_by_name(context, index, "name", &attribute) == EXR_ERR_SUCCESS &&
        attribute->type == EXR_ATTR_STRING)
        exr_attr_get_string(context, index, "name", &length, &out->name);
    return true;
}

static layer layer_of(const part *const in, const int channel)
{
    const char *const name = in->channels->entries[channel].name.str, *const dot = strrchr(name, '.');
    return (layer){*in, name, dot ? (size_t)(dot + 1 - name) : 0};
}

/* The place of the layer's channel that has either name, or -1. */
static int find(const layer *const where, const char *const name, const char *const long_name)
{
    for (int i = 0; i < where->in.channels->num_channels; i++) {
        const char *const whole = where->in.channels->entries[i].name.str;
        if (strncmp(whole, where->name, where->length) == 0 &&
            (strcasecmp(whole + where->length, name) == 0 ||
             strcasecmp(whole + where->length, long_name) == 0))
            return i;
    }
    return -1;
}

/* Returns the first of the layer's colour channels, or -1 if it has none. */
static int source_in(const layer *const where, tx_exr_source *const out)
{
    *out = (tx_exr_source){where->in.index,
                           {find(where, "R", "red"), find(where, "G", "green"), find(where, "B", "blue"),
                            find(where, "A", "alpha")}};
    if (out->channels[3] < 0)
        out->channels[3] = find(&(const layer){where->in, "", 0}, "A", "alpha");
    for (int c = 0; c < 3; c++)
        if (out->channels[c] >= 0)
            return out->channels[c];
    /* Beside an X, Y is a coordinate and not luminance. */
    const int luminance = find(where, "X", "X") < 0 ? find(where, "Y", "Y") : -1;
    out->channels[0] = out->channels[1] = out->channels[2] = luminance;
    /* A file of alpha alone is a mask. */
    return luminance < 0 && where->in.channels->num_channels == 1 ? out->channels[3] : luminance;
}

static void list_contents(exr_const_context_t context, char *const text, const size_t size)
{
    part each, second;
    const bool several = get_part(context, 1, &second);
    text[0] = '\0';
    for (int p = 0; get_part(context, p, &each); p++) {
        if (several)
            tx_text_append(text, size, "%spart %d \"%s\" with ", p ? "; " : "", p, each.name);
        for (int i = 0; i < each.channels->num_channels; i++)
            tx_text_append(text, size, "%s%s", i ? ", " : "", each.channels->entries[i].name.str);
    }
}

static bool is_asked_for(const layer *const where, const tx_picture_options *const options)
{
    char number[16];
    snprintf(number, sizeof number, "%d", where->in.index);
    const size_t length = where->length - (where->length > 0);
    return (!options->part || strcmp(options->part, where->in.name) == 0 ||
            strcmp(options->part, number) == 0) &&
           (!options->layer ||
            (strlen(options->layer) == length && strncmp(options->layer, where->name, length) == 0));
}

tx_status tx_exr_choose(exr_const_context_t context, const char *const path,
                        const tx_picture_options *const options, tx_exr_source *const out,
                        tx_error *const error)
{
    layer chosen = {0};
    int candidates = 0;
    part each;
    for (int p = 0; get_part(context, p, &each); p++)
        for (int i = 0; i < each.channels->num_channels; i++) {
            const layer here = layer_of(&each, i);
            if (source_in(&here, out) != i || !is_asked_for(&here, options))
                continue;
            if (candidates++ == 0 || (chosen.length && !here.length))
                chosen = here;
        }
    char contents[600];
    list_contents(context, contents, sizeof contents);
    if (candidates == 0)
        return TX_FAIL(error, TX_INVALID, "it has no R, G, B or Y channel%s; it has %s",
                       options->layer || options->part ? " in that layer and part" : "", contents);
    if (candidates > 1 && chosen.length)
        return TX_FAIL(error, TX_INVALID,
                       "it has colour in several layers, so name a layer or a part; it has %s", contents);
    const bool grey = source_in(&chosen, out) == find(&chosen, "Y", "Y");
    if (grey && (find(&chosen, "RY", "BY") >= 0))
        return TX_FAIL(error, TX_INVALID, "its colour is stored as luminance and chroma (%s); save it as RGB",
                       contents);
    if (candidates > 1)
        tx_warn(&options->warner,
                "%s: reading the channels of part %d that are in no layer; name a layer or a part to read "
                "others. It has %s",
                path, out->part, contents);
    return TX_OK;
}
