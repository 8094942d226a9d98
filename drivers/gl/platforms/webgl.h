/* GL's names in a browser. Emscripten has the functions of OpenGL ES 3.0, and webgl.js stands in for the
 * rest. */
#ifndef TX_WEBGL_H
#define TX_WEBGL_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

void glClipControlEXT(GLenum origin, GLenum depth);
void glBlendBarrier(void);

#endif
