#include "util/common.h"
#include "util/os/windows/native.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

/* A lock here is binding, so it is taken on a byte that no file has. */
#define LOCKED_BYTE_HIGH 0x7fffffff

#define MOST_BYTES_AT_ONCE ((size_t)1 << 26)

static HANDLE open_to_inspect(const char *const path)
{
    return tx_native_open(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static tx_file_kind inspect(const char *const path, BY_HANDLE_FILE_INFORMATION *const about)
{
    *about = (BY_HANDLE_FILE_INFORMATION){0};
    /* To open a pipe would use up its one connection. */
    if (wcsncmp(tx_native_path(path).text, L"\\\\.\\", 4) == 0)
        return TX_FILE_STREAM;
    HANDLE file = open_to_inspect(path);
    if (file == INVALID_HANDLE_VALUE)
        return TX_FILE_ABSENT;
    const bool on_disk = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, about);
    CloseHandle(file);
    if (!on_disk)
        return TX_FILE_STREAM;
    return about->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? TX_FILE_FOLDER : TX_FILE_REGULAR;
}

tx_file_kind tx_file_kind_of(const char *const path)
{
    BY_HANDLE_FILE_INFORMATION about;
    return inspect(path, &about);
}

size_t tx_file_size(const char *const path)
{
    BY_HANDLE_FILE_INFORMATION about;
    inspect(path, &about);
    return (size_t)((uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow);
}

bool tx_file_is_link(const char *const path)
{
    const tx_wide native = tx_native_path(path);
    const DWORD attributes = GetFileAttributesW(native.text);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        return false;
    /* A file in a cloud's folder is a reparse point too, but stands for no other name. */
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(native.text, &found);
    return search != INVALID_HANDLE_VALUE && FindClose(search) &&
           IsReparseTagNameSurrogate(found.dwReserved0);
}

tx_file_identity tx_file_identity_of(const char *const path)
{
    tx_file_identity identity = {""};
    BY_HANDLE_FILE_INFORMATION about;
    const tx_file_kind kind = inspect(path, &about);
    if (kind == TX_FILE_REGULAR || kind == TX_FILE_FOLDER)
        snprintf(identity.text, sizeof identity.text, "%lx:%lx:%lx", about.dwVolumeSerialNumber,
                 about.nFileIndexHigh, about.nFileIndexLow);
    return identity;
}

tx_path tx_path_target(const char *const path)
{
    tx_path target;
    return tx_file_is_link(path) && tx_path_resolve(path, &target) ? target : tx_path_format("%s", path);
}

bool tx_path_resolve(const char *const path, tx_path *const out)
{
    HANDLE file = open_to_inspect(path);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    tx_wide real;
    const DWORD length = GetFinalPathNameByHandleW(file, real.text, TX_PATH_SIZE, 0);
    CloseHandle(file);
    /* Some drives, such as those in memory, have no final name. */
    const tx_path whole = tx_narrow(length && length < TX_PATH_SIZE ? real.text : tx_native_path(path).text);
    if (strncmp(whole.text, "\\\\?\\UNC\\", 8) == 0)
        *out = tx_path_format("\\%s", whole.text + 7);
    else
        *out = tx_path_format("%s", whole.text + (strncmp(whole.text, "\\\\?\\", 4) == 0 ? 4 : 0));
    return true;
}

tx_path tx_program_path(void)
{
    tx_wide program = {L""};
    GetModuleFileNameW(NULL, program.text, TX_PATH_SIZE - 1);
    return tx_path_target(tx_narrow(program.text).text);
}

static FILE *stream_of(HANDLE file, const char *const mode)
{
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    const int number = _open_osfhandle((intptr_t)file, _O_BINARY | (*mode == 'a' ? _O_APPEND : 0));
    FILE *const stream = number >= 0 ? _fdopen(number, mode) : NULL;
    if (number < 0)
        CloseHandle(file);
    else if (!stream)
        _close(number);
    return stream;
}

FILE *tx_file_open(const char *const path, const char *const mode)
{
    const bool both = strchr(mode, '+') != NULL;
    const DWORD access =
        (*mode == 'r' || both ? GENERIC_READ : 0) | (*mode != 'r' || both ? GENERIC_WRITE : 0);
    const DWORD disposition = *mode == 'r' ? OPEN_EXISTING : *mode == 'a' ? OPEN_ALWAYS : CREATE_ALWAYS;
    FILE *const stream = stream_of(tx_native_open(path, access, disposition, 0), mode);
    if (!stream && errno == EACCES && tx_file_kind_of(path) == TX_FILE_FOLDER)
        errno = EISDIR;
    return stream;
}

static bool write_all(HANDLE file, const uint8_t *data, size_t size)
{
    while (size) {
        DWORD written;
        const DWORD part = (DWORD)(size < MOST_BYTES_AT_ONCE ? size : MOST_BYTES_AT_ONCE);
        if (!tx_noting_errno(WriteFile(file, data, part, &written, NULL)))
            return false;
        data += written;
        size -= written;
    }
    return true;
}

static bool write_whole(const char *const path, const DWORD disposition, const void *const data,
                        const size_t size)
{
    HANDLE file = tx_native_open(path, GENERIC_WRITE, disposition, 0);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    const bool written = write_all(file, data, size);
    return tx_noting_errno(CloseHandle(file)) && written;
}

tx_status tx_file_write(const char *const path, const void *const data, const size_t size,
                        tx_error *const error)
{
    const tx_file_kind kind = tx_file_kind_of(path);
    int cause = kind == TX_FILE_FOLDER ? EISDIR : 0;
    if (kind == TX_FILE_STREAM) {
        cause = write_whole(path, OPEN_EXISTING, data, size) ? 0 : errno;
    } else if (!cause) {
        const tx_path target = tx_path_target(path), folder = tx_path_beside(target.text, ".");
        TX_TRY(tx_folder_make(folder.text, error));
        const tx_path temporary = tx_path_format("%s/.texact-%lu.tmp", folder.text, GetCurrentThreadId());
        if (!write_whole(temporary.text, CREATE_ALWAYS, data, size) ||
            !tx_file_rename(temporary.text, target.text)) {
            cause = errno;
            tx_file_remove(temporary.text);
        }
    }
    return cause ? TX_FAIL(error, TX_IO, "%s: cannot write: %s", path, strerror(cause)) : TX_OK;
}

bool tx_file_link(const char *const existing, const char *const name)
{
    return tx_noting_errno(CreateHardLinkW(tx_native_path(name).text, tx_native_path(existing).text, NULL));
}

bool tx_file_rename(const char *const from, const char *const to)
{
    int tries = 0;
    while (!MoveFileExW(tx_native_path(from).text, tx_native_path(to).text, MOVEFILE_REPLACE_EXISTING))
        if (!tx_is_worth_retrying(&tries))
            return false;
    return true;
}

bool tx_file_remove(const char *const path)
{
    int tries = 0;
    while (!DeleteFileW(tx_native_path(path).text))
        if (!tx_is_worth_retrying(&tries))
            return false;
    return true;
}

/* A temporary file stays in the cache, and never reaches the disk while there is memory. */
static FILE *open_scratch(void)
{
    tx_wide folder = {L""};
    GetTempPathW(TX_PATH_SIZE, folder.text);
    static LONG count;
    const tx_path path = tx_path_format("%stexact-%lu-%ld.tmp", tx_narrow(folder.text).text,
                                        GetCurrentProcessId(), InterlockedIncrement(&count));
    return stream_of(tx_native_open(path.text, GENERIC_READ | GENERIC_WRITE, CREATE_ALWAYS,
                                    FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE),
                     "w+b");
}

tx_status tx_print_to_memory(tx_printer *const print, const void *const subject, tx_bytes *const out,
                             tx_error *const error)
{
    FILE *const stream = open_scratch();
    if (!stream)
        return TX_FAIL(error, TX_IO, "cannot make a file in the folder that TEMP names: %s", strerror(errno));
    print(stream, subject);
    const bool printed = fflush(stream) == 0 && !ferror(stream);
    const size_t size = (size_t)_ftelli64(stream);
    rewind(stream);
    uint8_t *const text = printed ? calloc(size + 1, 1) : NULL;
    const bool whole = text && fread(text, 1, size, stream) == size;
    fclose(stream);
    if (!whole) {
        free(text);
        return printed ? TX_OUT_OF_MEMORY(error)
                       : TX_FAIL(error, TX_IO, "there is no room in the folder that TEMP names");
    }
    *out = (tx_bytes){text, size};
    return TX_OK;
}

void tx_handle_close(const tx_handle handle)
{
    if (handle != TX_NO_HANDLE)
        CloseHandle(tx_native_handle(handle));
}

static bool is_removed(HANDLE file)
{
    FILE_STANDARD_INFO about;
    return GetFileInformationByHandleEx(file, FileStandardInfo, &about, sizeof about) &&
           (about.DeletePending || about.NumberOfLinks == 0);
}

tx_handle tx_file_lock(const char *const path, const tx_access access)
{
    for (int tries = 0;;) {
        HANDLE file = tx_native_open(path, GENERIC_READ | (access == TX_TO_READ ? 0 : GENERIC_WRITE),
                                     access == TX_TO_CREATE_OR_CHANGE ? OPEN_ALWAYS : OPEN_EXISTING,
                                     tx_file_is_link(path) ? FILE_FLAG_OPEN_REPARSE_POINT : 0);
        if (file == INVALID_HANDLE_VALUE && tx_is_worth_retrying(&tries))
            continue;
        OVERLAPPED place = {.OffsetHigh = LOCKED_BYTE_HIGH};
        if (file == INVALID_HANDLE_VALUE || !LockFileEx(file, LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &place) ||
            !is_removed(file))
            return (tx_handle)file;
        /* It was removed while we waited. */
        CloseHandle(file);
    }
}

static bool seek(HANDLE file, const size_t offset)
{
    return tx_noting_errno(
        SetFilePointerEx(file, (LARGE_INTEGER){.QuadPart = (LONGLONG)offset}, NULL, FILE_BEGIN));
}

bool tx_file_resize(const tx_handle file, const size_t size)
{
    return seek(tx_native_handle(file), size) && tx_noting_errno(SetEndOfFile(tx_native_handle(file)));
}

bool tx_file_write_at(const tx_handle file, const size_t offset, const void *const data, const size_t size)
{
    return seek(tx_native_handle(file), offset) && write_all(tx_native_handle(file), data, size);
}
