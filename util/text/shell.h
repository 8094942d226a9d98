/* Commands that can be pasted into a shell. */
#ifndef TX_SHELL_H
#define TX_SHELL_H

#include "util/os/conventions.h"

#include <stddef.h>

typedef enum tx_shell { TX_POSIX_SHELL, TX_POWERSHELL } tx_shell;

#define TX_USERS_SHELL (TX_ON_WINDOWS ? TX_POWERSHELL : TX_POSIX_SHELL)

/* Appends a word to a command, quoted if the shell would not take it as it is. The first is the program. */
void tx_shell_append_word(tx_shell shell, char *command, size_t size, const char *word);

/* Before the program, sets a variable for it. One that does not fit whole, or has an odd name, is left out.
 */
void tx_shell_append_variable(tx_shell shell, char *command, size_t size, const char *name,
                              const char *value);

#endif
