/* What POSIX alone does not give. */
#include "util/os/files.h"

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

tx_path tx_program_path(void)
{
    tx_path program = {""};
    return readlink("/proc/self/exe", program.text, sizeof program.text - 1) < 0 ? (tx_path){""} : program;
}

tx_paths tx_paths_matching(const char *const pattern)
{
    glob_t found = {0};
    tx_paths paths = {0};
    bool whole = glob(pattern, GLOB_BRACE | GLOB_TILDE, NULL, &found) == 0;
    for (size_t i = 0; whole && i < found.gl_pathc; i++)
        whole = tx_paths_add(&paths, found.gl_pathv[i]);
    globfree(&found);
    if (!whole)
        tx_paths_destroy(&paths);
    return paths;
}

bool tx_folders_exchange(const char *const a, const char *const b)
{
    return renameat2(AT_FDCWD, a, AT_FDCWD, b, RENAME_EXCHANGE) == 0;
}

tx_handle tx_device_node_open(const char *const path)
{
    return open(path, O_RDWR | O_CLOEXEC);
}
