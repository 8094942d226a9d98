/* What is the same wherever libepoxy finds the functions. */
#include "drivers/gl/gl_device.h"

int gl_context_version(void)
{
    return epoxy_gl_version();
}

bool gl_context_has_extension(const char *const name)
{
    return epoxy_has_gl_extension(name);
}

const char *gl_context_string(const unsigned name)
{
    return (const char *)glGetString(name);
}

bool gl_context_is_in_background(void)
{
    return false;
}
