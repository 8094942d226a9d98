/* The machine and this process: clocks, memory, signals, the terminal and modules. */
#ifndef TX_OS_SYSTEM_H
#define TX_OS_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* Call it first in a program that runs cases. */
void tx_system_prepare(void);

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

#define TX_MODULE_SUFFIX ".so"

typedef struct tx_module tx_module;

/* A module stays loaded for good. If it is `shared`, later ones see its symbols. Both give NULL on failure,
 * and tx_module_error then says why. */
tx_module *tx_module_load(const char *path, bool shared);
void *tx_module_symbol(tx_module *module, const char *name);
const char *tx_module_error(void);

#endif
