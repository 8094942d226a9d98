/* A browser, where the program has one thread, files in memory, and its one adapter linked in. */
#include "util/os/system.h"

#include "util/os/files.h"
#include "util/os/threads.h"
#include "util/os/web/host.h"

#include <emscripten.h>
#include <emscripten/heap.h>
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

void tx_system_prepare(void)
{
}

void tx_exit_at_once(const int status)
{
    _Exit(status);
}

tx_system_name tx_system_describe(void)
{
    tx_system_name name;
    tx_host_describe_system(name.text, sizeof name.text);
    return name;
}

bool tx_system_is_emulated(void)
{
    return false;
}

double tx_now(void)
{
    return 1e-3 * emscripten_get_now();
}

struct tm tx_utc_now(void)
{
    const time_t now = time(NULL);
    return *gmtime(&now);
}

void tx_condition_wait_for(tx_condition *const condition, tx_mutex *const mutex, const double seconds)
{
    (void)condition;
    (void)mutex;
    tx_host_wait(seconds);
}

int32_t tx_processor_count(void)
{
    return 1;
}

double tx_available_memory(void)
{
    return (double)emscripten_get_heap_max() - mallinfo().uordblks;
}

void tx_catch_interrupts(void)
{
}

int tx_interrupt_signal(void)
{
    return tx_host_interrupted() ? 2 : 0;
}

bool tx_stderr_is_terminal(void)
{
    return false;
}

tx_path tx_program_path(void)
{
    return (tx_path){"/texact"};
}

tx_paths tx_paths_matching(const char *const pattern)
{
    (void)pattern;
    return (tx_paths){0};
}

bool tx_folders_exchange(const char *const a, const char *const b)
{
    (void)a;
    (void)b;
    errno = ENOSYS;
    return false;
}

struct tx_module {
    const char *name;
    const void *symbol;
};

extern const char texact_adapter[], texact_adapter_features[], texact_adapter_uploads_blocks[];

tx_module *tx_module_load(const char *const path, const bool shared)
{
    static tx_module linked[] = {{"texact_adapter", texact_adapter},
                                 {"texact_adapter_features", texact_adapter_features},
                                 {"texact_adapter_uploads_blocks", texact_adapter_uploads_blocks},
                                 {0}};
    (void)path;
    (void)shared;
    return linked;
}

void *tx_module_symbol(tx_module *module, const char *const name)
{
    while (module->name && strcmp(module->name, name) != 0)
        module++;
    return (void *)module->symbol;
}

const char *tx_module_error(void)
{
    return "a browser loads no modules";
}
