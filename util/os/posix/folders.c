#include "util/os/files.h"

#include "util/common.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool tx_folder_list(const char *const folder, tx_paths *const out)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    bool whole = count >= 0;
    *out = (tx_paths){0};
    for (int i = 0; i < count; i++) {
        const char *const name = entries[i]->d_name;
        if (whole && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            whole = tx_paths_add(out, name);
        free(entries[i]);
    }
    free(entries);
    if (!whole)
        tx_paths_destroy(out);
    return whole;
}

tx_status tx_folder_make(const char *const path, tx_error *const error)
{
    struct stat found;
    if (stat(path, &found) == 0 && S_ISDIR(found.st_mode))
        return TX_OK;
    tx_path partial = tx_path_format("%s/", path);
    for (char *slash = strchr(partial.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat about;
        if (mkdir(partial.text, 0777) != 0) {
            const int cause = errno == EEXIST ? ENOTDIR : errno;
            if (stat(partial.text, &about) != 0 || !S_ISDIR(about.st_mode))
                return TX_FAIL(error, TX_IO, "%s: cannot make the folder: %s", partial.text, strerror(cause));
        }
        *slash = '/';
    }
    return TX_OK;
}

static int remove_entry(const char *const path, const struct stat *const about, const int kind,
                        struct FTW *const place)
{
    (void)about;
    (void)kind;
    (void)place;
    return remove(path);
}

tx_status tx_folder_remove(const char *const path, tx_error *const error)
{
    if (nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT)
        return TX_OK;
    return TX_FAIL(error, TX_IO, "%s: cannot remove: %s", path, strerror(errno));
}

void tx_folder_remove_if_empty(const char *const path)
{
    rmdir(path);
}

tx_handle tx_folder_lock(const char *const path)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0 || flock(folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return folder;
    close(folder);
    errno = EWOULDBLOCK;
    return TX_NO_HANDLE;
}
