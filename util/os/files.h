/* Files and folders, by paths in UTF-8. A function that gives no tx_status sets errno when it fails. No child
 * inherits a file. */
#ifndef TX_OS_FILES_H
#define TX_OS_FILES_H

#include "util/bytes.h"
#include "util/path.h"

#include <stdio.h>

typedef enum tx_file_kind {
    TX_FILE_ABSENT,
    TX_FILE_REGULAR,
    TX_FILE_FOLDER,
    TX_FILE_STREAM, /* a pipe or a device */
} tx_file_kind;

/* These follow links. */
tx_file_kind tx_file_kind_of(const char *path);
size_t tx_file_size(const char *path);

bool tx_file_is_link(const char *path);

/* Equal for all the paths of one file. Empty if there is none. */
typedef struct tx_file_identity {
    char text[40];
} tx_file_identity;

tx_file_identity tx_file_identity_of(const char *path);

/* Where a path leads if it is a link, whether or not anything is there yet. */
tx_path tx_path_target(const char *path);

/* The absolute path of a file that exists, with no link in it. */
bool tx_path_resolve(const char *path, tx_path *out);

/* This program's own file. Empty if the system does not say. */
tx_path tx_program_path(void);

/* As fopen, and always binary. */
FILE *tx_file_open(const char *path, const char *mode);

/* Writes through a temporary file and a rename, making the folders on the way. A link stays, and its
 * target is written. For a file that may be a user's, see conformance/files/output.h. */
tx_status tx_file_write(const char *path, const void *data, size_t size, tx_error *error);

/* Gives a file a second name. */
bool tx_file_link(const char *existing, const char *name);

/* Moves a file, over any that is there, or a folder. */
bool tx_file_rename(const char *from, const char *to);
bool tx_file_remove(const char *path);

/* Collects what `print` writes to a stream. It is followed by a NUL, and the caller frees it. */
typedef void tx_printer(FILE *stream, const void *subject);
tx_status tx_print_to_memory(tx_printer *print, const void *subject, tx_bytes *out, tx_error *error);

/* The names in a folder, in the order of their bytes and without "." and "..". On failure there are none. */
bool tx_folder_list(const char *folder, tx_paths *out);

/* The paths that match a pattern with * and ?. On Linux it may also have brackets and braces, and start with
 * ~. */
tx_paths tx_paths_matching(const char *pattern);

tx_status tx_folder_make(const char *path, tx_error *error);

/* Removes a folder and all in it, following no link. One that is not there is no error. */
tx_status tx_folder_remove(const char *path, tx_error *error);
void tx_folder_remove_if_empty(const char *path);

/* Exchanges two folders in one step, which not every file system can. */
bool tx_folders_exchange(const char *a, const char *b);

/* An open file, folder, device or channel. */
typedef intptr_t tx_handle;
#define TX_NO_HANDLE ((tx_handle)-1)

/* Also takes TX_NO_HANDLE. */
void tx_handle_close(tx_handle handle);

/* For reading and writing. Only Linux has it. */
tx_handle tx_device_node_open(const char *path);

/* A lock lasts until its handle is closed. A file system without locks is no reason to fail. */

/* Fails with EWOULDBLOCK if another process has the lock. */
tx_handle tx_folder_lock(const char *path);

typedef enum tx_access { TX_TO_READ, TX_TO_CHANGE, TX_TO_CREATE_OR_CHANGE } tx_access;

/* Waits for the lock. It follows no link. */
tx_handle tx_file_lock(const char *path, tx_access access);

/* A file that grows is given the room on disk at once. */
bool tx_file_resize(tx_handle file, size_t size);
bool tx_file_write_at(tx_handle file, size_t offset, const void *data, size_t size);

#endif
