/* Between texact's UTF-8 and errno, and Windows' UTF-16 and error codes. */
#ifndef TX_OS_WINDOWS_NATIVE_H
#define TX_OS_WINDOWS_NATIVE_H

#include "util/os/files.h"

#include <windows.h>

typedef struct tx_wide {
    wchar_t text[TX_PATH_SIZE];
} tx_wide;

/* Empty if it does not fit. */
tx_wide tx_widen(const char *text);
tx_path tx_narrow(const wchar_t *text);

/* An absolute path, in the form that has no limit of 260 letters if it needs that. */
tx_wide tx_native_path(const char *path);

/* Opens a file or a folder, and leaves others free to read, write, rename and remove it, as on POSIX. */
HANDLE tx_native_open(const char *path, DWORD access, DWORD disposition, DWORD flags);

/* Returns `succeeded`, and if that is false, sets errno from the last error. */
bool tx_noting_errno(bool succeeded);

/* A virus scanner or an indexer holds each new file for a moment. After such a refusal this pauses, and says
 * whether to try again. Start with *tries at 0. */
bool tx_is_worth_retrying(int *tries);

tx_path tx_native_error_text(DWORD code);

static inline HANDLE tx_native_handle(const tx_handle handle)
{
    return (HANDLE)handle; // NOLINT(performance-no-int-to-ptr): it was a HANDLE
}

#endif
