#ifndef TX_EGL_DISPLAY_H
#define TX_EGL_DISPLAY_H

#include "drivers/gl/gl_device.h"

#include <epoxy/egl.h>

typedef struct egl_display {
    EGLDisplay handle;
    void *gbm; /* with the two below, only on that platform */
    void (*destroy_gbm)(void *gbm);
    tx_handle drm_file;
} egl_display;

/* Initialises the zeroed display, and notes in `info` what the system knows of its hardware. */
tx_status egl_open_display(egl_display *display, int32_t index, int32_t *count, tx_device_info *info,
                           tx_error *error);
void egl_close_display(const egl_display *display);

#endif
