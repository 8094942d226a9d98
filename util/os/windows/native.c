#include "util/os/windows/native.h"

#include <errno.h>
#include <string.h>
#include <wchar.h>

/* A folder's path must leave room for a name of 12 letters. */
#define LONGEST_PLAIN_PATH (MAX_PATH - 13)

#define MOST_RETRIES 10

tx_wide tx_widen(const char *const text)
{
    tx_wide wide;
    if (!MultiByteToWideChar(CP_UTF8, 0, text, -1, wide.text, TX_PATH_SIZE))
        wide.text[0] = L'\0';
    return wide;
}

tx_path tx_narrow(const wchar_t *const text)
{
    tx_path narrow;
    if (!WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow.text, TX_PATH_SIZE, NULL, NULL))
        narrow.text[0] = '\0';
    return narrow;
}

tx_wide tx_native_path(const char *const path)
{
    tx_wide full;
    const DWORD length = GetFullPathNameW(tx_widen(path).text, TX_PATH_SIZE, full.text, NULL);
    if (length == 0 || length >= TX_PATH_SIZE)
        return (tx_wide){L""};
    if (length <= LONGEST_PLAIN_PATH || wcsncmp(full.text, L"\\\\?\\", 4) == 0)
        return full;
    const bool on_network = full.text[0] == L'\\';
    return tx_widen(
        tx_path_format("\\\\?\\%s%s", on_network ? "UNC" : "", tx_narrow(full.text + on_network).text).text);
}

HANDLE tx_native_open(const char *const path, const DWORD access, const DWORD disposition, const DWORD flags)
{
    HANDLE file =
        CreateFileW(tx_native_path(path).text, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, disposition, flags, NULL);
    tx_noting_errno(file != INVALID_HANDLE_VALUE);
    return file;
}

static int errno_of(const DWORD code)
{
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
        return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return EBUSY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_DIR_NOT_EMPTY:
        return ENOTEMPTY;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_INVALID_NAME:
        return EINVAL;
    default:
        return EIO;
    }
}

bool tx_noting_errno(const bool succeeded)
{
    if (!succeeded)
        errno = errno_of(GetLastError());
    return succeeded;
}

bool tx_is_worth_retrying(int *const tries)
{
    const DWORD code = GetLastError();
    tx_noting_errno(false);
    if ((code != ERROR_SHARING_VIOLATION && code != ERROR_ACCESS_DENIED) || *tries == MOST_RETRIES)
        return false;
    Sleep(1U << (*tries)++);
    return true;
}

tx_path tx_native_error_text(const DWORD code)
{
    tx_wide text = {L""};
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, code, 0,
                                  text.text, TX_PATH_SIZE, NULL);
    while (length && wcschr(L". \r\n", text.text[length - 1]))
        text.text[--length] = L'\0';
    return tx_path_format("%s (error %lu)", tx_narrow(text.text).text, code);
}
