#include <stdarg.h>
#include <stdio.h>
#include <texact/status.h>

void tx_error_set(tx_error *const error, const char *const format, ...)
{
    if (!error)
        return;
    tx_error fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}
