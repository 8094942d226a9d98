/* EGL displays that need no window system, and the hardware behind them. */
#include "drivers/gl/platforms/egl_display.h"
#include "util/os/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DEVICES 64
#define FIRST_RENDER_NODE 128
#define NODE_NAME_SIZE 32
#define DRM_RENDER_NODE_FILE 0x3377 /* EGL_DRM_RENDER_NODE_FILE_EXT, which libepoxy leaves out */

static uint32_t read_id(const char *const folder, const char *const name)
{
    char text[16] = "";
    FILE *const file = tx_file_open(tx_path_format("%s/%s", folder, name).text, "r");
    const bool read = file && fgets(text, sizeof text, file);
    if (file)
        fclose(file);
    return read ? (uint32_t)strtoul(text, NULL, 16) : 0;
}

/* A node's number may change at a reboot, but the PCI address that sysfs gives for it does not. */
static void describe_node(const char *const node, tx_device_info *const info)
{
    tx_path real;
    const char *const folder = real.text;
    if (!node || !strrchr(node, '/'))
        return;
    if (!tx_path_resolve(tx_path_format("/sys/class/drm%s/device", strrchr(node, '/')).text, &real))
        return;
    info->vendor_id = read_id(folder, "vendor");
    info->device_id = read_id(folder, "device");
    const char *const address = strrchr(folder, '/') + 1;
    if (strchr(address, ':'))
        snprintf(info->pci_address, sizeof info->pci_address, "%s", address);
}

typedef struct request {
    const char *client_extensions;
    int32_t index;
    egl_display *display;
    tx_device_info *info;
} request;

/* Each platform returns how many displays it has, and gets the one asked for if there is one. */

static int32_t device_platform(const request *const wanted)
{
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!tx_list_has(wanted->client_extensions, "EGL_EXT_platform_device") ||
        !eglQueryDevicesEXT(MAX_DEVICES, devices, &count))
        return 0;
    if (wanted->index >= count)
        return count;
    EGLDeviceEXT chosen = devices[wanted->index];
    const char *const extensions = eglQueryDeviceStringEXT(chosen, EGL_EXTENSIONS);
    if (tx_list_has(extensions, "EGL_EXT_device_drm"))
        describe_node(eglQueryDeviceStringEXT(chosen, EGL_DRM_DEVICE_FILE_EXT), wanted->info);
    if (!wanted->info->vendor_id && tx_list_has(extensions, "EGL_EXT_device_drm_render_node"))
        describe_node(eglQueryDeviceStringEXT(chosen, DRM_RENDER_NODE_FILE), wanted->info);
    wanted->display->handle = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, chosen, NULL);
    return count;
}

static int32_t surfaceless_platform(const request *const wanted)
{
    if (!tx_list_has(wanted->client_extensions, "EGL_MESA_platform_surfaceless"))
        return 0;
    wanted->display->handle = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    return 1;
}

/* libgbm is opened here, and not linked, because most machines never need it. */
static void *open_gbm(egl_display *const display, const char *const node)
{
    tx_module *const library = tx_module_load("libgbm.so.1", true);
    void *(*const create)(int) =
        library ? (void *(*)(int))tx_module_symbol(library, "gbm_create_device") : NULL;
    display->destroy_gbm = library ? (void (*)(void *))tx_module_symbol(library, "gbm_device_destroy") : NULL;
    const tx_handle file = create && display->destroy_gbm ? tx_device_node_open(node) : TX_NO_HANDLE;
    display->gbm = file != TX_NO_HANDLE ? create((int)file) : NULL;
    display->drm_file = file;
    if (!display->gbm)
        tx_handle_close(file);
    return display->gbm;
}

/* Counts the nodes of one kind, and names the one asked for. It tries each number, since a stand-in for the
 * kernel may answer for a node that no listing of the folder shows. */
static int32_t count_nodes(const char *const kind, const int32_t first, const int32_t index,
                           char node[NODE_NAME_SIZE])
{
    int32_t count = 0;
    for (int32_t number = first; number < first + MAX_DEVICES; number++) {
        char name[NODE_NAME_SIZE];

        snprintf(name, sizeof name, "/dev/dri/%s%d", kind, number);
        if (tx_file_exists(name) && count++ == index)
            memcpy(node, name, sizeof name);
    }
    return count;
}

static int32_t gbm_platform(const request *const wanted)
{
    if (!tx_list_has(wanted->client_extensions, "EGL_KHR_platform_gbm") &&
        !tx_list_has(wanted->client_extensions, "EGL_MESA_platform_gbm"))
        return 0;
    char node[NODE_NAME_SIZE] = "";
    int32_t count = count_nodes("renderD", FIRST_RENDER_NODE, wanted->index, node);
    /* Arm's own kernel driver leaves only the display controller's card. */
    if (count == 0)
        count = count_nodes("card", 0, wanted->index, node);
    if (wanted->index < count && open_gbm(wanted->display, node)) {
        describe_node(node, wanted->info);
        wanted->display->handle = eglGetPlatformDisplayEXT(EGL_PLATFORM_GBM_KHR, wanted->display->gbm, NULL);
    }
    return count;
}

static int32_t default_platform(const request *const wanted)
{
    wanted->display->handle = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    return 1;
}

tx_status egl_open_display(egl_display *const display, const int32_t index, int32_t *const count,
                           tx_device_info *const info, tx_error *const error)
{
    static const struct platform {
        const char *name;
        int32_t (*find)(const request *wanted);
    } PLATFORMS[] = {{"device", device_platform},
                     {"surfaceless", surfaceless_platform},
                     {"gbm", gbm_platform},
                     {"default", default_platform}};
    if (!epoxy_has_egl())
        return TX_LACKS(error, "libEGL is not installed");
    const request wanted = {eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), index, display, info};
    const char *chosen = getenv("TEXACT_EGL_PLATFORM");
    /* Mesa's own ways of choosing a driver are for its default display, so a user who set one gets that. */
    if (!chosen && tx_list_has(wanted.client_extensions, "EGL_MESA_platform_surfaceless") &&
        (getenv("LIBGL_ALWAYS_SOFTWARE") || getenv("GALLIUM_DRIVER") ||
         getenv("MESA_LOADER_DRIVER_OVERRIDE") || getenv("DRI_PRIME")))
        chosen = "surfaceless";
    const struct platform *platform = PLATFORMS;
    for (; platform < PLATFORMS + TX_COUNT(PLATFORMS) && *count == 0; platform++)
        if (!chosen || strcmp(chosen, platform->name) == 0)
            *count = platform->find(&wanted);
    if (index >= *count)
        return TX_LACKS(error,
                        "EGL has no device on the platform \"%s\"; TEXACT_EGL_PLATFORM takes device, "
                        "surfaceless, gbm or default",
                        chosen ? chosen : platform[-1].name);
    if (display->handle && eglInitialize(display->handle, NULL, NULL))
        return TX_OK;
    display->handle = EGL_NO_DISPLAY;
    return TX_LACKS(error, "EGL's %s platform did not start (error 0x%04x)", platform[-1].name,
                    eglGetError());
}

void egl_close_display(const egl_display *const display)
{
    if (display->handle)
        eglTerminate(display->handle);
    if (!display->gbm)
        return;
    display->destroy_gbm(display->gbm);
    tx_handle_close(display->drm_file);
}
