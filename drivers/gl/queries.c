/* What the rest of the adapter asks of the context. */
#include "drivers/gl/gl_device.h"

bool gl_has(const tx_device *const device, const int desktop, const int es, const char *const extension)
{
    const int since = TX_GLES ? es : desktop;
    return (since && device->version >= since) || (extension && gl_context_has_extension(extension));
}

GLint gl_integer(const GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

GLfloat gl_float(const GLenum name)
{
    GLfloat value = 0;
    glGetFloatv(name, &value);
    return value;
}

tx_status gl_check(const char *const step, tx_error *const error)
{
    const GLenum code = glGetError();
    return code == GL_NO_ERROR ? TX_OK
                               : TX_FAIL(error, code == GL_OUT_OF_MEMORY ? TX_NO_MEMORY : TX_DEVICE_ERROR,
                                         "GL error 0x%04x while %s", code, step);
}

tx_status gl_check_reset(const tx_device *const device, tx_error *const error)
{
    return device->reset_status && device->reset_status() != GL_NO_ERROR
               ? TX_FAIL(error, TX_DEVICE_ERROR, TX_WEBGL ? "the context was lost" : "the GPU was reset")
               : TX_OK;
}
