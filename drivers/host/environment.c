#include "drivers/host/environment.h"

#include "util/common.h"
#include "util/os/libc.h"

#include <stdio.h>

static bool steers_drivers(const char *const name)
{
    static const char *const STEERING[] = {
        "VK_*",           "MESA_*",     "GALLIUM_*",       "GALLIVM_*",  "LP_*",    "LIBGL_*",   "SOFTPIPE_*",
        "ZINK_*",         "EGL_*",      "__EGL_*",         "__GL_*",     "__NV_*",  "DRI_PRIME", "OCL_*",
        "OPENCL_*",       "POCL_*",     "RUSTICL_*",       "OCLGRIND_*", "RADV_*",  "ACO_*",     "AMD_DEBUG",
        "AMD_VULKAN_ICD", "ANV_*",      "INTEL_DEBUG",     "NIR_*",      "TU_*",    "PAN_*",     "NVK_*",
        "DRAW_*",         "LD_PRELOAD", "LD_LIBRARY_PATH", "TEXACT_*",   "ANGLE_*", "AMDGPU_*",  "NOUVEAU_*"};
    if (strstr(name, "TOKEN") || strstr(name, "SECRET") || strstr(name, "PASSWORD") || strstr(name, "_KEY"))
        return false;
    for (size_t i = 0; i < TX_COUNT(STEERING); i++)
        if (fnmatch(STEERING[i], name, 0) == 0)
            return true;
    return false;
}

void tx_driver_environment(char *const text, const size_t size)
{
    size_t used = 0;
    text[0] = '\0';
    for (char **entry = environ; *entry; entry++) {
        char name[128];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        const size_t length = strcspn(*entry, "\n");
        if (strchr(*entry, '=') && steers_drivers(name) && used + length + 2 <= size)
            used += (size_t)snprintf(text + used, size - used, "%.*s\n", (int)length, *entry);
    }
}
