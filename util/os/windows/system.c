#include "util/os/system.h"

#include "util/common.h"
#include "util/os/threads.h"
#include "util/os/windows/native.h"

#include <string.h>

double tx_now(void)
{
    LARGE_INTEGER count, rate;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return (double)count.QuadPart / (double)rate.QuadPart;
}

struct tm tx_utc_now(void)
{
    const time_t now = time(NULL);
    struct tm parts;
    gmtime_s(&parts, &now);
    return parts;
}

void tx_condition_wait_for(tx_condition *const condition, tx_mutex *const mutex, const double seconds)
{
    const struct timespec span = {(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
    pthread_cond_timedwait_relative_np(condition, mutex, &span);
}

int32_t tx_processor_count(void)
{
    DWORD_PTR usable = 0, present;
    GetProcessAffinityMask(GetCurrentProcess(), &usable, &present);
    return usable ? __builtin_popcountll(usable) : (int32_t)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

double tx_available_memory(void)
{
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    return GlobalMemoryStatusEx(&memory) ? (double)memory.ullAvailPhys : INFINITY;
}

bool tx_system_is_emulated(void)
{
    return tx_module_optional_symbol("ntdll.dll", "wine_get_version") != NULL;
}

tx_system_name tx_system_describe(void)
{
    tx_system_name name;
    const char *(*const wine_version)(void) = tx_module_optional_symbol("ntdll.dll", "wine_get_version");
    if (wine_version) {
        snprintf(name.text, sizeof name.text, "Wine %s x86_64", wine_version());
        return name;
    }
    /* GetVersionEx tells a program only of the versions that its manifest names. */
    LONG(WINAPI *const get_version)
    (OSVERSIONINFOW *) = tx_module_optional_symbol("ntdll.dll", "RtlGetVersion");
    OSVERSIONINFOW version = {.dwOSVersionInfoSize = sizeof version};
    get_version(&version);
    snprintf(name.text, sizeof name.text, "Windows %lu.%lu.%lu x86_64", version.dwMajorVersion,
             version.dwMinorVersion, version.dwBuildNumber);
    return name;
}

static _Thread_local tx_path module_error;

/* Windows does not say which of a module's libraries it could not find. */
static const char *missing_import(const wchar_t *const path)
{
    const char *const base = (const char *)LoadLibraryExW(path, NULL, DONT_RESOLVE_DLL_REFERENCES);
    if (!base)
        return NULL;
    const IMAGE_NT_HEADERS *const headers = (const void *)(base + ((const IMAGE_DOS_HEADER *)base)->e_lfanew);
    const DWORD table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    for (const IMAGE_IMPORT_DESCRIPTOR *import = (const void *)(base + table); table && import->Name;
         import++)
        if (!LoadLibraryA(base + import->Name))
            return base + import->Name;
    return NULL;
}

tx_module *tx_module_load(const char *const path, const bool shared)
{
    (void)shared;
    /* A module's own libraries may be beside it, beside the program or the system's, but never those of the
     * folder that we happen to be run in. */
    SetDllDirectoryW(tx_native_path(tx_path_beside(path, ".").text).text);
    const tx_wide native = tx_native_path(path);
    HMODULE module = LoadLibraryW(native.text);
    const DWORD cause = GetLastError();
    const char *const missing = !module && cause == ERROR_MOD_NOT_FOUND ? missing_import(native.text) : NULL;
    if (missing)
        module_error = tx_path_format("it needs %s, which is not installed", missing);
    else if (!module)
        module_error = tx_path_format("%s: %s", path, tx_native_error_text(cause).text);
    return (tx_module *)module;
}

void *tx_module_symbol(tx_module *const module, const char *const name)
{
    void *const symbol = (void *)GetProcAddress((HMODULE)module, name);
    if (!symbol)
        module_error = tx_path_format("it does not export %s", name);
    return symbol;
}

void *tx_module_optional_symbol(const char *const library, const char *const name)
{
    HMODULE module = GetModuleHandleA(library);
    return module ? (void *)GetProcAddress(module, name) : NULL;
}

const char *tx_module_error(void)
{
    return module_error.text;
}
