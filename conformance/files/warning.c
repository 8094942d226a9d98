#include "conformance/files/warning.h"

#include "util/text/text.h"

#include <stdarg.h>

void tx_warn(const tx_warner *const warner, const char *const format, ...)
{
    tx_error text;
    if (!warner->warn)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    tx_text_sanitise(text.message);
    warner->warn(warner->context, text.message);
}
