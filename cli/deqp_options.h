/* dEQP's options that texact may ignore. */
#ifndef TX_DEQP_OPTIONS_H
#define TX_DEQP_OPTIONS_H

/* Removes those that cannot change what is judged, such as a surface's size, and returns how many arguments
 * remain. */
int cli_drop_harmless_deqp_options(int argc, char **argv);

#endif
