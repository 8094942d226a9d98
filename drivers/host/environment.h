#ifndef TX_ENVIRONMENT_H
#define TX_ENVIRONMENT_H

#include <stddef.h>

/* Lists the variables that steer drivers as NAME=value, a line each, as far as they fit. A CI job's others
 * may be secrets. */
void tx_driver_environment(char *text, size_t size);

#endif
