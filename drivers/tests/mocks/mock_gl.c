/* Stands in for some of libepoxy's entry points. MOCK_GL names the habit:
 *   exact-version   the context has just the version that was asked for, as NVIDIA's has
 *   no-platforms    EGL has no platform extensions, as in Arm's older libraries
 *   suffixed-debug  KHR_debug has only its suffixed functions, as in ANGLE's ES 3.1
 *   nonconformant   every multisample mode is declared not to conform
 *   wary-clears     a clear is fatal while a program is current whose textures are gone, as NVIDIA reports
 * MOCK_GL_RENDERER replaces the renderer's name. */
#include <dlfcn.h>
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdlib.h>
#include <string.h>

static int version_asked;
static GLint bereft_program;

static bool has_habit(const char *habit)
{
    const char *const chosen = getenv("MOCK_GL");
    return chosen && strcmp(chosen, habit) == 0;
}

static void *from(const char *library, const char *name)
{
    return dlsym(dlopen(library, RTLD_NOW), name);
}

static __eglMustCastToProperFunctionPointerType get_address(const char *name)
{
    if (has_habit("suffixed-debug") && strcmp(name, "glDebugMessageCallback") == 0)
        return NULL;
    return ((PFNEGLGETPROCADDRESSPROC)from("libEGL.so.1", "eglGetProcAddress"))(name);
}

static EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext share,
                                 const EGLint *attributes)
{
    version_asked = 0;
    for (const EGLint *at = attributes; *at != EGL_NONE; at += 2)
        version_asked += at[1] * (*at == EGL_CONTEXT_MAJOR_VERSION ? 10 : *at == EGL_CONTEXT_MINOR_VERSION);
    return ((PFNEGLCREATECONTEXTPROC)from("libEGL.so.1", "eglCreateContext"))(display, config, share,
                                                                              attributes);
}

static const char *query_string(EGLDisplay display, EGLint name)
{
    if (has_habit("no-platforms") && display == EGL_NO_DISPLAY)
        return "";
    return ((PFNEGLQUERYSTRINGPROC)from("libEGL.so.1", "eglQueryString"))(display, name);
}

static const GLubyte *get_string(GLenum name)
{
    if (name == GL_RENDERER && getenv("MOCK_GL_RENDERER"))
        return (const GLubyte *)getenv("MOCK_GL_RENDERER");
    return ((PFNGLGETSTRINGPROC)get_address("glGetString"))(name);
}

static void query_samples(GLenum target, GLenum format, GLsizei samples, GLenum name, GLsizei count,
                          GLint *values)
{
    (void)target, (void)format, (void)samples, (void)count;
    *values = name != GL_CONFORMANT_NV;
}

static GLint current_program(void)
{
    GLint program;
    ((PFNGLGETINTEGERVPROC)get_address("glGetIntegerv"))(GL_CURRENT_PROGRAM, &program);
    return program;
}

static void delete_textures(GLsizei count, const GLuint *textures)
{
    bereft_program = current_program();
    ((PFNGLDELETETEXTURESPROC)get_address("glDeleteTextures"))(count, textures);
}

static void clear_buffer(GLenum buffer, GLint index, const GLfloat *value)
{
    if (has_habit("wary-clears") && bereft_program && bereft_program == current_program())
        abort();
    ((PFNGLCLEARBUFFERFVPROC)get_address("glClearBufferfv"))(buffer, index, value);
}

int epoxy_gl_version(void)
{
    return has_habit("exact-version") ? version_asked
                                      : ((int (*)(void))from("libepoxy.so.0", "epoxy_gl_version"))();
}

bool epoxy_has_gl_extension(const char *extension)
{
    if (has_habit("nonconformant") && strcmp(extension, "GL_NV_internalformat_sample_query") == 0)
        return true;
    return ((bool (*)(const char *))from("libepoxy.so.0", "epoxy_has_gl_extension"))(extension);
}

PFNEGLGETPROCADDRESSPROC epoxy_eglGetProcAddress = get_address;
PFNEGLCREATECONTEXTPROC epoxy_eglCreateContext = create_context;
PFNEGLQUERYSTRINGPROC epoxy_eglQueryString = query_string;
PFNGLGETSTRINGPROC epoxy_glGetString = get_string;
PFNGLGETINTERNALFORMATSAMPLEIVNVPROC epoxy_glGetInternalformatSampleivNV = query_samples;
PFNGLDELETETEXTURESPROC epoxy_glDeleteTextures = delete_textures;
PFNGLCLEARBUFFERFVPROC epoxy_glClearBufferfv = clear_buffer;
