#include "drivers/common/naming.h"

#include "util/common.h"
#include "util/os/libc.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Each has the driver beneath it in brackets, after these first words. */
static const struct layer {
    const char *start, *name;
    bool virtual_gpu;
} LAYERS[] = {{"zink", "zink", false},
              {"ANGLE", "angle", false},
              {"D3D12", "d3d12", false},
              {"Microsoft Direct3D12", "dozen", false},
              {"virgl", "virgl", true},
              {"Virtio-GPU Venus", "venus", true},
              {"Virtio-GPU GFXStream", "gfxstream", true},
              {"Android Emulator", "gfxstream", true}};

/* What a renderer string says, and the name that it gets. */
static const char *const SOFTWARE[][2] = {{"llvmpipe", "llvmpipe"},
                                          {"softpipe", "softpipe"},
                                          {"swiftshader", "swiftshader"},
                                          {"oclgrind", "oclgrind"},
                                          {"Microsoft Basic Render", "microsoft-basic-render-driver"},
                                          {"GDI Generic", "microsoft-gdi-generic"},
                                          {"Software Rasterizer", "software-rasterizer"},
                                          {"Apple Software Renderer", "apple-software-renderer"}};

static const char *const VIRTUAL[] = {"virtio",    "SVGA3D",      "VMware", "VirtualBox",
                                      "Parallels", "Paravirtual", "Hyper-V"};

static const struct {
    uint32_t id;
    const char *name;
} VENDORS[] = {{0x1002, "AMD"},      {0x1010, "Imagination"}, {0x106b, "Apple"},    {0x10de, "NVIDIA"},
               {0x13b5, "Arm"},      {0x1414, "Microsoft"},   {0x14e4, "Broadcom"}, {0x1ae0, "Google"},
               {0x5143, "Qualcomm"}, {0x8086, "Intel"},       {0x10005, "Mesa"}};

void tx_slug(const char *const text, const bool with_brackets, char *const slug, const size_t size)
{
    size_t length = 0;
    int depth = 0;
    for (const char *letter = text; *letter && length + 1 < size; letter++) {
        depth += (*letter == '(') - (*letter == ')' && depth > 0);
        if ((depth == 0 || with_brackets) && isalnum((unsigned char)*letter))
            slug[length++] = (char)tolower((unsigned char)*letter);
        else if (length && slug[length - 1] != '-')
            slug[length++] = '-';
    }
    slug[length - (length && slug[length - 1] == '-')] = '\0';
}

bool tx_mentions(const char *const text, const char *const phrase)
{
    for (const char *at = strcasestr(text, phrase); at && *at; at = strcasestr(at + 1, phrase))
        if ((at == text || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)at[strlen(phrase)]))
            return true;
    return false;
}

static const struct layer *layer_of(const char *const renderer)
{
    for (const struct layer *layer = LAYERS; layer < LAYERS + TX_COUNT(LAYERS); layer++)
        if (strncasecmp(renderer, layer->start, strlen(layer->start)) == 0)
            return layer;
    return NULL;
}

const char *tx_layer_of(const char *const renderer)
{
    const struct layer *const layer = layer_of(renderer);
    return layer ? layer->name : NULL;
}

/* Cuts the text at the first comma or closing bracket that is not within brackets. Returns what follows. */
static char *cut_field(char *text)
{
    for (int depth = 0; *text; text++) {
        if (depth == 0 && (*text == ',' || *text == ')')) {
            *text = '\0';
            return text + 1 + strspn(text + 1, " ");
        }
        depth += (*text == '(') - (*text == ')');
    }
    return text;
}

/* ANGLE writes "(vendor, device, driver)", and on Vulkan the device is "Vulkan 1.3 (device (id))". */
static char *renderer_beneath(char *const renderer, const struct layer *const layer)
{
    char *const bracket = strchr(renderer, '(');
    if (!bracket)
        return renderer + strlen(renderer);
    char *field = bracket + 1, *const second = cut_field(field);
    if (strcmp(layer->name, "angle") == 0 && *second) {
        field = second;
        cut_field(field);
    }
    /* On Metal and Direct3D it adds words of its own before or after the device. */
    static const char METAL[] = "ANGLE Metal Renderer: ";
    if (strncmp(field, METAL, strlen(METAL)) == 0)
        return field + strlen(METAL);
    if (strstr(field, " Direct3D"))
        *strstr(field, " Direct3D") = '\0';
    if (strncmp(field, "Vulkan ", strlen("Vulkan ")) != 0 || !strchr(field, '('))
        return field;
    field = strchr(field, '(') + 1;
    cut_field(field);
    return field;
}

static void add_part(tx_device_info *const info, const char *const part)
{
    const size_t length = strlen(info->name);
    snprintf(info->name + length, sizeof info->name - length, "%s%s", length && *part ? "-" : "", part);
}

void tx_name_device(tx_device_info *const info)
{
    char text[sizeof info->renderer], slug[sizeof info->name], *renderer = text;
    memcpy(text, info->renderer, sizeof text);
    info->name[0] = '\0';
    for (const struct layer *layer = layer_of(renderer); layer; layer = layer_of(renderer)) {
        add_part(info, layer->name);
        info->virtual_gpu = info->virtual_gpu || layer->virtual_gpu;
        renderer = renderer_beneath(renderer, layer);
    }
    tx_slug(renderer, false, slug, sizeof slug);
    for (size_t i = 0; i < TX_COUNT(SOFTWARE); i++) {
        if (!strcasestr(info->renderer, SOFTWARE[i][0]))
            continue;
        snprintf(slug, sizeof slug, "%s", SOFTWARE[i][1]);
        info->software = true;
    }
    /* zink on lavapipe was released as plain "zink". */
    if (strcmp(info->name, "zink") != 0 || strcmp(slug, "llvmpipe") != 0)
        add_part(info, slug);
    for (size_t i = 0; i < TX_COUNT(VIRTUAL); i++)
        info->virtual_gpu = info->virtual_gpu || tx_mentions(info->renderer, VIRTUAL[i]);
    for (size_t i = 0; i < TX_COUNT(VENDORS) && !info->vendor[0]; i++)
        if (VENDORS[i].id == info->vendor_id)
            snprintf(info->vendor, sizeof info->vendor, "%s", VENDORS[i].name);
}

void tx_prefix_name(tx_device_info *const info, const char *const word)
{
    char rest[sizeof info->name];
    if (tx_mentions(info->name, word))
        return;
    memcpy(rest, info->name, sizeof rest);
    info->name[0] = '\0';
    add_part(info, word);
    add_part(info, rest);
}

void tx_suffix_name(tx_device_info *const info, const char *const word)
{
    if (tx_mentions(info->name, word))
        return;
    /* The driver tells two devices apart where the end of a long name does not. */
    info->name[sizeof info->name - 2 - strnlen(word, sizeof info->name / 2)] = '\0';
    add_part(info, word);
}

bool tx_device_has_uuid(const tx_device_info *const info)
{
    static const uint8_t NONE[sizeof info->uuid];
    return memcmp(info->uuid, NONE, sizeof NONE) != 0;
}
