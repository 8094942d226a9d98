/* The GL, GL ES and WebGL adapters' shared state. One source builds all: TX_GLES says which, and TX_WEBGL is
 * set too in a browser. */
#ifndef TX_GL_DEVICE_H
#define TX_GL_DEVICE_H

#include "drivers/common/batches.h"
#include "drivers/gl/context.h"
#include "util/file.h"

#if TX_WEBGL
#include "drivers/gl/platforms/webgl.h"
#else
#include <epoxy/gl.h>
#endif

typedef struct gl_program {
    tx_variant variant;
    GLuint names[2]; /* the second is the vertex stage's, if that is linked apart */
    struct gl_program *next;
} gl_program;

struct tx_device {
    gl_context *context;
    int version; /* 33 for 3.3 */
    bool clip_control;
    bool alters_bytes, alters_floats;       /* as they are read back */
    bool reads_bits;                        /* the results of lookups, from an integer target */
    GLenum(GLAPIENTRY *reset_status)(void); /* or NULL */
    tx_error complaint;                     /* KHR_debug's first */
    gl_program *programs;
    GLuint vertex_array, pipeline;
    /* Objects that every case fills anew. */
    GLuint buffer;
    GLuint framebuffers[4];  /* to draw in, to resolve into, to fill a texture by, and to fill it from */
    GLuint renderbuffers[4]; /* colours, depths, resolved colours, and samples to fill a texture from */
    GLuint textures[TX_MAX_UNITS], samplers[TX_MAX_UNITS];
    GLuint images[TX_MAX_UNITS]; /* under those textures that are views */
};

tx_status gl_open(const tx_open_params *params, int32_t *count, tx_device_info *info, tx_device **out,
                  tx_error *error);
void gl_close(tx_device *device);

/* Gives the first device a new context. */
tx_status gl_reopen(tx_device *device, tx_error *error);

/* Finds out which ways of reading pixels are exact. Fails if none can carry a lookup's result. */
tx_status gl_try_reading_back(tx_device *device, tx_error *error);

/* TX_UNSUPPORTED if what is read from a target of this format cannot be trusted. */
tx_status gl_check_readable(const tx_device *device, tx_format format, tx_error *error);

/* Names the device of the current context. */
void gl_identify(tx_device_info *info);

/* Fails if the GPU has been reset, after which a context's results mean nothing. */
tx_status gl_check_reset(const tx_device *device, tx_error *error);

/* Whether a feature is core in this version (0 for never), or the extension, which may be NULL, is there. */
bool gl_has(const tx_device *device, int desktop, int es, const char *extension);
GLint gl_integer(GLenum name);
GLfloat gl_float(GLenum name);
tx_status gl_check(const char *step, tx_error *error);

typedef struct gl_format {
    GLenum internal, layout, type;
} gl_format;

gl_format gl_format_of(tx_format format);

/* Each is TX_UNSUPPORTED, with what is missing, unless the device has the format for that use. */
tx_status gl_check_format(const tx_device *device, tx_format format, tx_texture_type type, tx_error *error);
tx_status gl_check_renderable(const tx_device *device, tx_format format, tx_error *error);

/* The extensions that give sRGB to one or two channels make no renderbuffers of them. */
static inline bool gl_is_for_textures_only(const tx_format format)
{
    return tx_format_describe(format)->encoding == TX_ENCODING_SRGB &&
           tx_format_describe(format)->channels < 3;
}

GLint gl_most_samples(const tx_device *device, GLenum internal_format);

/* GLSL's layout qualifier. False if no image can have the format. */
#define GL_IMAGE_FORMAT_SIZE 32
bool gl_name_image_format(tx_format format, char name[GL_IMAGE_FORMAT_SIZE]);

GLenum gl_target_of(const tx_unit *unit);

/* Textures are filled here, so that those of a draw stay bound. Every context has 32 units. */
#define GL_SPARE_UNIT 31

/* Binds the texture, gives it its levels, and leaves it complete without a sampler. */
tx_status gl_define_texture(const tx_unit *unit, GLuint name, bool with_texels, tx_error *error);

/* Into the levels of the texture that is bound. */
tx_status gl_upload(const tx_unit *unit, tx_error *error);

/* TX_UNSUPPORTED if the device cannot take the texels in the way that the case asks. */
tx_status gl_check_path(const tx_device *device, const tx_unit *unit, tx_error *error);

/* Makes the texture of unit `index`, or fills it again, with its texels put there as the case asks. */
tx_status gl_fill_texture(tx_device *device, const tx_unit *unit, int32_t index, tx_error *error);

/* The fixed-function state of a draw. */
tx_status gl_check_draw(const tx_device *device, const tx_target *target, const tx_draw *draw,
                        tx_error *error);
void gl_set_draw_state(const tx_device *device, const tx_draw *draw);

/* Makes the program's units, and binds them to texture units 0 and up. */
tx_status gl_bind_units(tx_device *device, const tx_program *program, tx_error *error);

/* After an earlier draw, makes the case's own unit what it is judged as. */
tx_status gl_change_unit(tx_device *device, const tx_program *program, tx_error *error);

void gl_release_units(tx_device *device);

/* Keeps only so many programs, those used last. */
void gl_drop_programs(tx_device *device, size_t kept);

/* Finds or builds the program, makes it current and sets its uniforms. */
tx_status gl_use_program(tx_device *device, const tx_program *program, tx_error *error);

#endif
