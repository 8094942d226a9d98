/* What the parts of the faulty Vulkan library share. */
#ifndef TX_MOCK_PLANTED_H
#define TX_MOCK_PLANTED_H

#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define REAL(function) ((PFN_##function)dlsym(dlopen("libvulkan.so.1", RTLD_NOW), #function))

static inline bool planted(const char *const fault)
{
    const char *const name = getenv("VULKAN_FAULT");
    return name && strcmp(name, fault) == 0;
}

#endif
