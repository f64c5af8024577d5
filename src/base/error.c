#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"

enum { KEPT_END = 300 };

/* A message that does not fit loses its middle, since the cause often follows a long quotation. */
TN_PRINTF(2, 0) static void abridge(tn_error *err, const char *format, va_list arguments)
{
    char *whole;
    int length = vasprintf(&whole, format, arguments);
    const char *end = length > KEPT_END ? whole + length - KEPT_END : "";
    while (tn_is_inside_character(*end))
        end++;
    char *cut = err->message + sizeof err->message - KEPT_END - sizeof "...";
    while (cut > err->message && tn_is_inside_character(*cut))
        cut--;
    stpcpy(stpcpy(cut, "..."), end);
    if (length >= 0)
        free(whole);
}

TN_PRINTF(3, 0)
static void compose(tn_error *err, tn_where where, const char *format, va_list arguments)
{
    int used = 0;
    if (where.file && where.line)
        used = snprintf(err->message, sizeof err->message, "%.512s:%zu: ", where.file, where.line);
    else if (where.file)
        used = snprintf(err->message, sizeof err->message, "%.512s: ", where.file);

    size_t room = sizeof err->message - (size_t)used;
    va_list again;
    va_copy(again, arguments);
    tn_locale saved = tn_locale_enter_c();
    int length = vsnprintf(err->message + used, room, format, arguments);
    if (length < 0 || (size_t)length >= room)
        abridge(err, format, again);
    tn_locale_leave(saved);
    va_end(again);
    /* Names come from files, and must not steer a terminal. */
    for (char *c = err->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
}

void tn_error_set(tn_error *err, tn_where where, const char *format, ...)
{
    if (!err)
        return;
    va_list arguments;
    va_start(arguments, format);
    compose(err, where, format, arguments);
    va_end(arguments);
}

void tn_error_explain(tn_error *err, tn_where where, const char *subject, ...)
{
    if (!err)
        return;
    tn_error cause = *err;
    tn_error prefix;
    va_list arguments;
    va_start(arguments, subject);
    compose(&prefix, TN_NOWHERE, subject, arguments);
    va_end(arguments);
    tn_error_set(err, where, "%s: %s", prefix.message, cause.message);
}

void tn_warn(const tn_listener *listener, tn_where where, const char *format, ...)
{
    if (!listener || !listener->warning)
        return;
    tn_error warning;
    va_list arguments;
    va_start(arguments, format);
    compose(&warning, where, format, arguments);
    va_end(arguments);
    listener->warning(listener->warning_context, warning.message);
}

void tn_report_progress(const tn_listener *listener, double done, double total)
{
    if (listener && listener->progress)
        listener->progress(listener->progress_context, done, total);
}
