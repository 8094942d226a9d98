/* What the parts of a GL or GLES reproducer share. */
#ifndef TX_REPRODUCER_GL_H
#define TX_REPRODUCER_GL_H

#include "reports/reproducer/glsl.h"

/* As the API's header spells them. */
typedef struct tx_gl_names {
    char internal[64];
    const char *layout, *type; /* NULL if the format is compressed */
} tx_gl_names;

tx_gl_names tx_gl_names_of(tx_api api, tx_format format);

/* What ends the name of something that ES has only by extension. */
static inline const char *tx_gl_ext(const tx_api api)
{
    return api == TX_API_GLES ? "_EXT" : "";
}

const char *tx_gl_comparison(tx_compare compare);

/* Makes and fills a map's texture, as the variable of its name. It may change any binding. */
void tx_gl_write_texture(tx_listing *out, size_t map);

/* Binds it to a unit, with its sampler. */
void tx_gl_write_binding(tx_listing *out, size_t map, int32_t unit);

#endif
