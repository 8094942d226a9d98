/* A test double for a driver that misbehaves on request. It answers from a simulated device, except on the
 * cases that these variables match, as globs:
 *   ROGUE_CRASH, ROGUE_HANG, ROGUE_LOST, ROGUE_SKIP, ROGUE_WRONG
 *   ROGUE_SPIN  hangs in a busy loop
 *   ROGUE_BUSY  computes for half a second first
 *   ROGUE_ONCE  wrong the first time only
 *   ROGUE_STALE wrong unless it is the first case of its process
 *   ROGUE_BIT   one bit off
 *   ROGUE_POISON makes every later case of its process wrong
 *   ROGUE_RESET resets the GPU of the first device: every process loses its device, and none opens for a
 * second A wrong case has 5 added to its first value, or what ROGUE_ERROR says: "FIRST_PIXEL COUNT CHANNEL
 * AMOUNT". With ROGUE_TIRES=N a process is wrong from its Nth case on. ROGUE_LOG names a file that gets a
 * line for each named case: the process's id, and the case. ROGUE_NAME is its renderer. With ROGUE_DOOMED it
 * has a second device, which dies on any case. With ROGUE_NOISE it prints that for each case, and with
 * ROGUE_CLOSE it aborts on closing. ROGUE_FLEET has a letter for each device instead: g a GPU, s software, v
 * virtual, d dies on opening, h hangs there. */
#include "conformance/model/model.h"
#include "util/os/files.h"
#include "util/os/libc.h"
#include "util/os/system.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <texact/adapter.h>
#include <time.h>

struct tx_device {
    bool doomed, poisoned;
    int cases;
    int32_t index;
    size_t resets; /* before it was opened */
};

static const tx_model MODEL = {
    .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8}};

static void hang(void)
{
    for (;;)
        sleep(1000);
}

static void crash(void)
{
#ifdef _WIN32
    *(volatile int *)0 = 0;
#else
    raise(SIGKILL);
#endif
}

/* The file holds the time of each. */
static tx_status reset_gpu(tx_error *error)
{
    FILE *file = fopen("resets", "ab");
    if (file && fwrite(&(double){tx_now()}, sizeof(double), 1, file))
        fclose(file);
    return TX_FAIL(error, TX_DEVICE_ERROR, "the device was lost");
}

static bool is_recovering(void)
{
    FILE *file = fopen("resets", "rb");
    double last = -INFINITY;
    while (file && fread(&last, sizeof last, 1, file))
        continue;
    if (file)
        fclose(file);
    return tx_now() < last + 1;
}

static void join_fleet(const char *fleet, int32_t index, int32_t *count, tx_device_info *info)
{
    if (fleet[index] == 'd')
        abort();
    *count = (int32_t)strlen(fleet);
    if (fleet[index] == 'h')
        hang();
    info->simulated = false;
    info->software = fleet[index] == 's';
    info->virtual_gpu = fleet[index] == 'v';
    snprintf(info->name, sizeof info->name, "%s",
             fleet[index] == 'g' ? "radeon"
             : info->software    ? "soft"
                                 : "virgl");
    snprintf(info->renderer, sizeof info->renderer, "%s",
             fleet[index] == 'g' ? "AMD Radeon (RADV NAVI21)" : info->name);
}

static tx_status rogue_open(const tx_open_params *params, int32_t *count, tx_device_info *info,
                            tx_device **out, tx_error *error)
{
    static tx_device device;
    if (is_recovering())
        return TX_FAIL(error, TX_DEVICE_ERROR, "the GPU is being reset");
    device.index = params->index;
    device.resets = tx_file_size("resets");
    const char *fleet = getenv("ROGUE_FLEET");
    device.doomed = params->index == 1 && !fleet;
    *out = &device;

    *info = (tx_device_info){
        .driver = "Rogue 1.0", .api_version = "1", .simulated = true, .limits = MODEL.limits};
    snprintf(info->name, sizeof info->name, "%s", device.doomed ? "doomed" : "one");
    snprintf(info->renderer, sizeof info->renderer, "%s",
             getenv("ROGUE_NAME") ? getenv("ROGUE_NAME") : "Rogue");
    if (fleet)
        join_fleet(fleet, params->index, count, info);
    else
        *count = getenv("ROGUE_DOOMED") ? 2 : 1;
    return TX_OK;
}

static bool struck(const char *variable, const tx_case *test)
{
    const char *glob = getenv(variable);
    return glob && test->name[0] && fnmatch(glob, test->name, 0) == 0;
}

/* Leaves a file that holds this process's id. False if it is already there. */
static bool leave_mark(const char *name)
{
    FILE *file = tx_file_kind_of(name) == TX_FILE_ABSENT ? fopen(name, "wb") : NULL;
    return file && fprintf(file, "%d\n", getpid()) > 0 && fclose(file) == 0;
}

static void spoil(tx_image *image)
{
    char *const chosen = getenv("ROGUE_ERROR");
    char *rest = chosen ? chosen : "0 1 0 5";
    const size_t first = strtoul(rest, &rest, 10), count = strtoul(rest, &rest, 10);
    const size_t channel = strtoul(rest, &rest, 10);
    for (size_t i = first; i < first + count && i < tx_image_pixel_count(image); i++)
        image->pixels[i][channel] += strtof(rest, NULL);
}

static tx_status rogue_run(tx_device *device, const tx_case *test, tx_outcome *outcome, tx_error *error)
{
    FILE *log = getenv("ROGUE_LOG") && test->name[0] ? fopen(getenv("ROGUE_LOG"), "a") : NULL;
    if (log) {
        fprintf(log, "%d %s\n", getpid(), test->name);
        fclose(log);
    }
    if (getenv("ROGUE_NOISE"))
        fprintf(stderr, "%s\n", getenv("ROGUE_NOISE"));
    if (device->doomed || struck("ROGUE_CRASH", test))
        crash();
    if (struck("ROGUE_HANG", test)) {
        leave_mark("hanging");
        hang();
    }
    const clock_t start = clock();
    while (struck("ROGUE_SPIN", test) || (struck("ROGUE_BUSY", test) && clock() - start < CLOCKS_PER_SEC / 2))
        continue;
    if (struck("ROGUE_RESET", test) && device->index == 0)
        return reset_gpu(error);
    if (struck("ROGUE_LOST", test) || tx_file_size("resets") != device->resets)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the device was lost");
    if (struck("ROGUE_SKIP", test))
        return TX_FAIL(error, TX_UNSUPPORTED, "this feature");
    const tx_status status = tx_model_run_window(
        &MODEL, test, &(const tx_window){.size = {outcome->image.width, outcome->image.height}}, outcome,
        error);
    float *value = &outcome->image.pixels[0][0];
    const bool stale = device->cases++ > 0 && struck("ROGUE_STALE", test);
    const char *const stamina = getenv("ROGUE_TIRES");
    const bool tired = stamina && device->cases >= strtol(stamina, NULL, 10);
    if (struck("ROGUE_WRONG", test) || (struck("ROGUE_ONCE", test) && leave_mark("was-wrong")) || stale ||
        tired || device->poisoned)
        spoil(&outcome->image);
    device->poisoned |= struck("ROGUE_POISON", test);
    if (struck("ROGUE_BIT", test))
        *value = nextafterf(*value, 2);
    return status;
}

static void rogue_close(tx_device *device)
{
    (void)device;
    if (getenv("ROGUE_CLOSE"))
        abort();
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, rogue_open, rogue_run, rogue_close};
