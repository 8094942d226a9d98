//@ context
/* An argument is the number of one of EGL's devices. */
static void start(int argc, char **argv, EGLenum api)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    PFNEGLQUERYDEVICESEXTPROC list = (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[16];
    EGLint count = 0, wanted = argc > 1 ? atoi(argv[1]) : 0;
    if ((argc > 1 || !eglInitialize(display, NULL, NULL)) && list && list(16, devices, &count))
        display = wanted < count ? eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[wanted], NULL) : NULL;
    need(eglInitialize(display, NULL, NULL) && eglBindAPI(api), "no EGL display");
    EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, api == EGL_OPENGL_API ? 3 : 0, EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    need(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), "no context");
    printf("%s, %s\n", glGetString(GL_RENDERER), glGetString(GL_VERSION));
}

static GLuint use_program(GLenum first_stage, const char *first, const char *fragment)
{
    GLuint program = glCreateProgram();
    GLint linked;
    char log[1024] = "the program does not link";
    for (int i = 0; i < (fragment ? 2 : 1); i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : first_stage);
        glShaderSource(shader, 1, i ? &fragment : &first, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &linked);
        glGetShaderInfoLog(shader, linked ? 0 : sizeof log, NULL, log);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    need(linked, log);
    glUseProgram(program);
    return program;
}

static GLuint new_name(void (*generate)(GLsizei, GLuint *))
{
    GLuint name;
    generate(1, &name);
    return name;
}

//@ attach
static void attach(GLenum point, GLenum format, int width, int height, int samples)
{
    GLuint buffer = new_name(glGenRenderbuffers);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, point, GL_RENDERBUFFER, buffer);
    glViewport(0, 0, width, height);
}

//@ paint
/* Draws each pixel in its own colour. */
static void paint(int width, int height, const float (*colors)[4])
{
    GLuint program = use_program(GL_VERTEX_SHADER, paint_vertex, paint_fragment);
    for (int i = 0; i < width * height; i++) {
        glViewport(i % width, i / width, 1, 1);
        glUniform4fv(glGetUniformLocation(program, "result"), 1, colors[i]);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

//@ vertices
static void use_vertices(const void *vertices, size_t size, size_t attributes)
{
    glBindBuffer(GL_ARRAY_BUFFER, new_name(glGenBuffers));
    glBufferData(GL_ARRAY_BUFFER, size, vertices, GL_STATIC_DRAW);
    for (size_t i = 0; i < attributes; i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribPointer(i, 4, GL_FLOAT, GL_FALSE, 16 * attributes, (void *)(16 * i));
    }
}

