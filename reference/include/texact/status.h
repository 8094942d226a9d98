/* How calls report failure. The library never prints and never exits. */
#ifndef TEXACT_STATUS_H
#define TEXACT_STATUS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_status {
    TX_OK,
    TX_INVALID, /* an argument or an input file is wrong */
    TX_NO_MEMORY,
    TX_UNSUPPORTED,  /* a device lacks a feature, which the message names */
    TX_IO,           /* the file system refused */
    TX_DEVICE_ERROR, /* a driver call failed, or the driver died */
    TX_TIMEOUT,      /* a driver did not answer in time */
} tx_status;

/* Receives the cause of a failure and is left alone on success. Every function accepts NULL for it. */
typedef struct tx_error {
    char message[1024];
} tx_error;

#if defined(__MINGW32__) && !defined(__clang__)
#define TX_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define TX_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define TX_PRINTF(string, first)
#endif

/* Replaces the message. Arguments may point into the old message. */
void tx_error_set(tx_error *error, const char *format, ...) TX_PRINTF(2, 3);

/* Sets the message and yields `status`, for use in a return statement. */
#define TX_FAIL(error, status, ...) (tx_error_set((error), __VA_ARGS__), (tx_status)(status))

#ifdef __cplusplus
}
#endif

#endif
