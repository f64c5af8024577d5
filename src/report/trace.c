#include "report/trace.h"

#include <inttypes.h>
#include <math.h>

#include "base/escape.h"
#include "base/number.h"

/* Viewers count whole nanoseconds. A unit of time is shown as a second, or as a power of 1,000 of
 * one where the trace would be too short or too long for that. */
static double seconds_in_a_unit(const tn_trace *trace)
{
    double end = 0;
    for (size_t i = 0; i < trace->spans.count; i++)
        end = fmax(end, trace->spans.at[i].finish);
    int thousands = 0;
    while (end * pow(1000, thousands) > 1e6)
        thousands--;
    while (end > 1e-280 && end * pow(1000, thousands) < 1e-3)
        thousands++;
    return pow(1000, thousands);
}

static void name_process(FILE *stream, uint32_t group, const char *name)
{
    fprintf(stream,
            "{\"ph\": \"M\", \"name\": \"process_name\", \"pid\": %u, \"args\": {\"name\": ",
            group + 1);
    tn_print_json_text(stream, name);
    fputs("}},\n", stream);
}

static void name_thread(FILE *stream, uint32_t group, size_t thread, uint32_t lane)
{
    fprintf(stream,
            "{\"ph\": \"M\", \"name\": \"thread_name\", \"pid\": %u, \"tid\": %zu, "
            "\"args\": {\"name\": \"lane %u\"}},\n",
            group + 1, thread, lane + 1);
}

/* Both ends are rounded before the length is taken, so that neighbours never overlap. */
static void write_span(FILE *stream, const tn_span *span, size_t thread, double scale)
{
    double start = round(span->start * scale * 1e9);
    double finish = round(span->finish * scale * 1e9);
    fputs("{\"ph\": \"X\", \"name\": ", stream);
    tn_print_json_text(stream, span->name);
    fprintf(stream,
            ", \"pid\": %u, \"tid\": %zu, \"ts\": %.3f, \"dur\": %.3f, "
            "\"args\": {\"start\": %s, \"finish\": %s",
            span->group + 1, thread, start / 1000, (finish - start) / 1000,
            tn_exact_digits(span->start).text, tn_exact_digits(span->finish).text);
    if (span->note) {
        fputs(", \"note\": ", stream);
        tn_print_json_text(stream, span->note);
    }
    fputs("}}", stream);
}

static void write_events(FILE *stream, const tn_trace *trace, double scale)
{
    /* Threads are numbered through the file, and past the processes: a viewer takes a thread with
     * a process's number for that process's first. */
    size_t first_thread = trace->groups.count + 1;
    uint32_t lanes = 0;
    for (size_t i = 0; i < trace->spans.count; i++) {
        const tn_span *span = &trace->spans.at[i];
        if (i == 0 || span->group != span[-1].group) {
            first_thread += lanes;
            lanes = 0;
            name_process(stream, span->group, trace->groups.at[span->group]);
        }
        if (span->lane == lanes)
            name_thread(stream, span->group, first_thread + span->lane, lanes++);
        write_span(stream, span, first_thread + span->lane, scale);
        fputs(i + 1 < trace->spans.count ? ",\n" : "\n", stream);
    }
}

void tn_write_trace(FILE *stream, const tn_pictures *pictures)
{
    const tn_trace *trace = &pictures->trace;
    tn_locale saved = tn_locale_enter_c();
    double scale = seconds_in_a_unit(trace);
    fputs("{\"otherData\": {\"model\": ", stream);
    tn_print_json_text(stream, pictures->name);
    fprintf(stream,
            ", \"seed\": \"%" PRIu64 "\", \"unit\": \"%s\", \"seconds_shown_for_a_unit\": %g, "
            "\"complete\": %s},\n\"traceEvents\": [\n",
            pictures->seed,
            pictures->unit == TN_SECONDS ? "second"
            : pictures->unit             ? tn_unit_name(pictures->unit)
                                         : "time",
            scale, trace->complete ? "true" : "false");
    write_events(stream, trace, scale);
    fputs("]}\n", stream);
    tn_locale_leave(saved);
}
