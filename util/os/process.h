/* A child process, with channels to it and from it. */
#ifndef TX_OS_PROCESS_H
#define TX_OS_PROCESS_H

#include "util/os/files.h"

#include <math.h>

#define TX_NO_DEADLINE INFINITY

/* A child has so many bytes of notes, which its parent can read even after it has crashed. */
#define TX_NOTES_SIZE 4096

typedef struct tx_child {
    intptr_t id;        /* 0 if there is none */
    tx_handle to, from; /* the channels, which may be one */
    tx_handle notes;    /* and what it prints */
} tx_child;

/* Runs this same program, which dies with this process, and may with this thread. Gives it `flag`, one
 * argument for tx_child_attach, and then up to 8 `arguments`, which end with NULL. */
tx_status tx_child_start(tx_child *child, const char *flag, const char *const *arguments, tx_error *error);

/* From now on tx_child_start calls `main` in a copy of this process, and does not load the program again,
 * which an emulator may be unable to do. Windows makes no copies. */
void tx_children_are_copies(int (*main)(int argc, char **argv));

/* Runs a shell command, whose standard input and output are the channels. */
tx_status tx_child_start_command(tx_child *child, const char *command, tx_error *error);

/* Takes over this process's standard input and output as channels. From then on nothing else can read the
 * one, and what is printed goes to standard error. */
void tx_channels_from_standard_streams(tx_handle *in, tx_handle *out);

/* In the child. Gives its ends of the channels and its zeroed notes, or returns false if the parent has gone.
 * From then on it ignores Ctrl-C, which is the parent's to act on. */
bool tx_child_attach(const char *argument, tx_handle *in, tx_handle *out, void **notes);

/* Deadlines are on the clock of tx_now. Both give TX_TIMEOUT there, and TX_DEVICE_ERROR if the other end has
 * gone. */
tx_status tx_channel_send(tx_handle channel, const void *data, size_t size, double deadline);
tx_status tx_channel_receive(tx_handle channel, void *data, size_t size, double deadline);

/* Tells the child that nothing more will be sent. */
void tx_child_end_input(tx_child *child);

/* Waits until the child has sent something or gone, or gives TX_TIMEOUT. The deadline moves by the time that
 * a crowded machine keeps the child from a processor, since it has not hung then. */
tx_status tx_child_await(const tx_child *child, double deadline);

bool tx_child_read_notes(const tx_child *child, void *notes, size_t size);

/* What the child has printed since the last call, up to about 1 MiB. */
tx_bytes tx_child_take_output(const tx_child *child);

typedef struct tx_child_ending {
    bool crashed;
    char text[80]; /* as in "exited with status 3" */
} tx_child_ending;

/* Closes the channels, gives the child `grace` seconds to end, and then kills it. Its notes and output can be
 * read until tx_child_release. */
tx_child_ending tx_child_stop(tx_child *child, double grace);
void tx_child_release(tx_child *child);

#endif
