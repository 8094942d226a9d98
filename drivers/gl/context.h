/* What each window system does for the adapter. One of the files in platforms/ is built. */
#ifndef TX_GL_CONTEXT_H
#define TX_GL_CONTEXT_H

#include <texact/adapter.h>

typedef struct gl_context gl_context;

/* 33 for 3.3, and then 0. NVIDIA gives exactly the version that is asked for, so the newest comes first. */
#if TX_GLES
#define GL_VERSIONS   \
    {                 \
        32, 31, 30, 0 \
    }
#else
#define GL_VERSIONS                       \
    {                                     \
        46, 45, 44, 43, 42, 41, 40, 33, 0 \
    }
#endif

/* Makes a context current, and notes in `info` what the system knows of its hardware. Where it can, it makes
 * one that reports a reset of the GPU. Destroy *out whatever this returns. */
tx_status gl_context_create(const tx_open_params *params, int32_t *count, tx_device_info *info,
                            gl_context **out, tx_error *error);
void gl_context_destroy(gl_context *context);

/* 33 for 3.3. */
int gl_context_version(void);

/* By its name in OpenGL ES or OpenGL. */
bool gl_context_has_extension(const char *name);

/* As glGetString, but with the truest answer that there is. */
const char *gl_context_string(unsigned name);

/* Whether the system may have taken the context away only because nobody was looking at it. */
bool gl_context_is_in_background(void);

/* A function under exactly this name, or NULL. */
void *gl_context_function(const char *name);

#endif
