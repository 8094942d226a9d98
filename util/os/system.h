/* The machine and this process: clocks, memory, signals, the terminal and modules. */
#ifndef TX_OS_SYSTEM_H
#define TX_OS_SYSTEM_H

#include "util/path.h"

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* Call it first in a program that runs cases. */
void tx_system_prepare(void);

/* Ends the process without waiting for any thread. */
_Noreturn void tx_exit_at_once(int status);

typedef struct tx_system_name {
    char text[160];
} tx_system_name;

/* As in "Linux 6.1.0 x86_64". It names no machine and no user. */
tx_system_name tx_system_describe(void);

/* Whether this is Wine, and not the system that it looks like. */
bool tx_system_is_emulated(void);

/* Seconds on a clock that only moves forward. */
double tx_now(void);

struct tm tx_utc_now(void);

/* How many processors this process may use. */
int32_t tx_processor_count(void);

/* The bytes that this process may still take. Infinite if the system does not say. */
double tx_available_memory(void);

/* From now on, the first Ctrl-C or request to terminate is only noted. A second one kills. */
void tx_catch_interrupts(void);

/* The number of the signal that was noted, or 0. From then on, every wait for a child times out. */
int tx_interrupt_signal(void);

static inline bool tx_interrupted(void)
{
    return tx_interrupt_signal() != 0;
}

/* Whether standard error is a terminal that can rewrite a line. */
bool tx_stderr_is_terminal(void);

/* What starts this program from the user's shell, given argv[0]. */
tx_path tx_program_word(const char *first_argument);

/* Whether a double click started it, in a window that will close when it ends. */
bool tx_started_from_desktop(void);

/* Shows a file as a double click would. Only Windows can. */
bool tx_open_document(const char *path);

typedef struct tx_module tx_module;

/* A module stays loaded for good. If it is `shared`, later ones see its symbols. Both give NULL on failure,
 * and tx_module_error then says why. */
tx_module *tx_module_load(const char *path, bool shared);
void *tx_module_symbol(tx_module *module, const char *name);
const char *tx_module_error(void);

/* A function that only some versions of a library have, or NULL. The caller is linked with that library,
 * whose name on Windows is `library`. */
void *tx_module_optional_symbol(const char *library, const char *name);

#endif
