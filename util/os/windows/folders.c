#include "util/common.h"
#include "util/os/libc.h"
#include "util/os/windows/native.h"

#include <errno.h>

static int compare_paths(const void *const a, const void *const b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool tx_folder_list(const char *const folder, tx_paths *const out)
{
    *out = (tx_paths){0};
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(tx_native_path(tx_path_format("%s/*", folder).text).text, &found);
    if (!tx_noting_errno(search != INVALID_HANDLE_VALUE))
        return false;
    bool whole = true;
    do {
        const tx_path name = tx_narrow(found.cFileName);
        if (strcmp(name.text, ".") != 0 && strcmp(name.text, "..") != 0)
            whole = tx_paths_add(out, name.text);
    } while (whole && FindNextFileW(search, &found));
    whole = whole && tx_noting_errno(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    if (!whole)
        tx_paths_destroy(out);
    if (out->count)
        qsort(out->items, out->count, sizeof *out->items, compare_paths);
    return whole;
}

/* Brackets are letters like any other in a name here. */
static tx_path as_fnmatch_pattern(const char *const name, const size_t length)
{
    tx_path pattern = {""};
    for (size_t i = 0, used = 0; i < length && used + 2 < sizeof pattern.text; i++) {
        if (name[i] == '[')
            pattern.text[used++] = '\\';
        pattern.text[used++] = name[i];
    }
    return pattern;
}

/* `found` is a path without wildcards, and `rest` the pattern's part that follows it. */
static bool add_matches(const char *const found, const char *const rest, tx_paths *const paths)
{
    const char *const wildcard = strpbrk(rest, "*?");
    if (!wildcard) {
        const tx_path whole = tx_path_format("%s%s", found, rest);
        return GetFileAttributesW(tx_native_path(whole.text).text) == INVALID_FILE_ATTRIBUTES ||
               tx_paths_add(paths, whole.text);
    }
    const char *start = wildcard, *const end = wildcard + strcspn(wildcard, TX_PATH_SEPARATORS);
    while (start > rest && !strchr(TX_PATH_SEPARATORS ":", start[-1]))
        start--;
    const tx_path folder = tx_path_format("%s%.*s", found, (int)(start - rest), rest);
    const tx_path pattern = as_fnmatch_pattern(start, (size_t)(end - start));
    tx_paths names;
    tx_folder_list(tx_path_format("%s.", folder.text).text, &names);
    bool whole = true;
    for (size_t i = 0; i < names.count && whole; i++) {
        const bool hidden = names.items[i][0] == '.' && *start != '.';
        if (!hidden && fnmatch(pattern.text, names.items[i], FNM_CASEFOLD) == 0)
            whole = add_matches(tx_path_format("%s%s", folder.text, names.items[i]).text, end, paths);
    }
    tx_paths_destroy(&names);
    return whole;
}

tx_paths tx_paths_matching(const char *const pattern)
{
    tx_paths paths = {0};
    if (!add_matches("", pattern, &paths))
        tx_paths_destroy(&paths);
    return paths;
}

static bool is_folder(const wchar_t *const path)
{
    const DWORD attributes = GetFileAttributesW(path);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

static bool make_folders(wchar_t *const path)
{
    if (is_folder(path) || CreateDirectoryW(path, NULL))
        return true;
    wchar_t *const last = wcsrchr(path, L'\\');
    if (GetLastError() == ERROR_PATH_NOT_FOUND && last) {
        *last = L'\0';
        const bool has_parent = make_folders(path);
        *last = L'\\';
        if (!has_parent)
            return false;
        if (CreateDirectoryW(path, NULL))
            return true;
    }
    tx_noting_errno(false);
    errno = errno == EEXIST ? ENOTDIR : errno;
    /* Another thread may have made it. */
    return is_folder(path);
}

tx_status tx_folder_make(const char *const path, tx_error *const error)
{
    tx_wide native = tx_native_path(path);
    return make_folders(native.text)
               ? TX_OK
               : TX_FAIL(error, TX_IO, "%s: cannot make the folder: %s", path, strerror(errno));
}

static bool remove_tree(const char *const path)
{
    const tx_wide native = tx_native_path(path);
    const DWORD attributes = GetFileAttributesW(native.text);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_DIRECTORY))
        return tx_file_remove(path) || errno == ENOENT;
    tx_paths names = {0};
    bool emptied = tx_file_is_link(path) || tx_folder_list(path, &names);
    for (size_t i = 0; i < names.count && emptied; i++)
        emptied = remove_tree(tx_path_format("%s/%s", path, names.items[i]).text);
    tx_paths_destroy(&names);
    return emptied && tx_noting_errno(RemoveDirectoryW(native.text));
}

tx_status tx_folder_remove(const char *const path, tx_error *const error)
{
    return remove_tree(path) ? TX_OK : TX_FAIL(error, TX_IO, "%s: cannot remove: %s", path, strerror(errno));
}

void tx_folder_remove_if_empty(const char *const path)
{
    if (!tx_file_is_link(path))
        RemoveDirectoryW(tx_native_path(path).text);
}

bool tx_folders_exchange(const char *const a, const char *const b)
{
    (void)a;
    (void)b;
    errno = ENOSYS;
    return false;
}

/* To hold a folder open against others would also stop files from being renamed into it. A named event lasts
 * just as long as its handle. */
tx_handle tx_folder_lock(const char *const path)
{
    const tx_file_identity identity = tx_file_identity_of(path);
    if (!identity.text[0])
        return TX_NO_HANDLE;
    HANDLE event = CreateEventA(NULL, TRUE, FALSE, tx_path_format("Global\\texact-%s", identity.text).text);
    if (event && GetLastError() != ERROR_ALREADY_EXISTS)
        return (tx_handle)event;
    if (event)
        CloseHandle(event);
    errno = EWOULDBLOCK;
    return TX_NO_HANDLE;
}
