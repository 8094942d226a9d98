//@ Vulkan
#include <vulkan/vulkan.h>
//@ OpenGL
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
//@ OpenGL ES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>
#include <GLES2/gl2ext.h>
//@ OpenCL
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
//@ strings
#include <string.h>
//@ signals
#include <signal.h>
#include <unistd.h>
//@ includes
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
//@ check
static void need(int has, const char *what)
{
    if (!has && printf("cannot run: %s\n", what))
        exit(77);
}

static int check(const float got[4])
{
    int right = 0;
    printf("got:      %.9g %.9g %.9g %.9g\n", got[0], got[1], got[2], got[3]);
    for (size_t n = 0; n < sizeof expected / sizeof *expected; n++) {
        int inside = 1;
        printf(n ? "or:      " : "expected:");
        for (int c = 0; c < 4; c++) {
            const float low = expected[n][c][0], high = expected[n][c][1];
            printf(" [%.9g, %.9g]%s", low, high, c == 3 ? "\n" : "");
            inside &= (got[c] >= low && got[c] <= high) || (low == -INFINITY && high == INFINITY);
        }
        right |= inside;
    }
    puts(right ? "PASS" : "FAIL");
    return !right;
}

//@ death
static void die(int number)
{
    printf("FAIL: the driver %s\n", number == SIGALRM ? "hung" : "crashed");
    fflush(stdout);
    _Exit(1);
}

//@ watch
    const int deaths[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGALRM};
    for (size_t i = 0; i < sizeof deaths / sizeof *deaths; i++)
        signal(deaths[i], die);
    alarm(20);
//@ small floats
/* A half, or an unsigned float of 11 or 10 bits. */
static float small_float(uint32_t bits, int mantissa_bits)
{
    const uint32_t one = 1u << mantissa_bits, mantissa = bits % one, exponent = bits / one % 32;
    const float size = exponent ? (float)(one + mantissa) * (1u << (exponent - 1)) : mantissa;
    return (bits / one / 32 ? -1 : 1) * (exponent < 31 ? size / one / 16384 : mantissa ? NAN : INFINITY);
}

