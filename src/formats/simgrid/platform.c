#include "formats/simgrid/platform.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/number.h"
#include "formats/simgrid/profile.h"
#include "formats/simgrid/settings.h"
#include "formats/simgrid/wattages.h"
#include "formats/xml.h"
#include "formats/xml_output.h"
#include "net/fingerprint.h"

#define PROLOG "<?xml version='1.0'?><!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>"

typedef struct {
    tn_platform *platform;
    tn_model *model;
    tn_simgrid_settings settings;
    tn_error *err;

    /* Of one copy. */
    bool is_steady;
    tn_xml xml;
    FILE *stream;
    size_t line;
    size_t profile_count;
    double cores; /* of the host or the cluster that was last entered */
} copier;

#define IS_AMONG(word, ...)                                \
    (tn_keyword_index(word, (const char *[]){__VA_ARGS__}, \
                      TN_LENGTH(((const char *[]){__VA_ARGS__}))) != TN_NONE)

/* Of attributes, and of the values that have a meaning. */
static const char *current_name(const char *name)
{
    static const char *const old_and_new[][2] = {
        {"power", "speed"},          {"availability_file", "speed_file"},
        {"POWER", "SPEED"},          {"FULLDUPLEX", "SPLITDUPLEX"},
        {"watt_off", "wattage_off"}, {"watt_range", "wattage_range"}};
    for (size_t i = 0; i < TN_LENGTH(old_and_new); i++)
        if (strcmp(name, old_and_new[i][0]) == 0)
            return old_and_new[i][1];
    return name;
}

/* ---- Profiles ---- */

/* Where SimGrid looks: in the working folder, on its `path`, and beside the platform. */
static const char *find_profile(copier *c, const char *name)
{
    tn_arena *arena = &c->model->arena;
    struct stat file;
    if (strcmp(name, "-") != 0 && stat(name, &file) == 0)
        return tn_arena_copy(arena, name);
    for (size_t i = 0; i < c->settings.folders.count; i++) {
        const char *path = tn_arena_format(arena, "%s/%s", c->settings.folders.at[i], name);
        if (!path || stat(path, &file) == 0)
            return path;
    }
    return tn_path_beside(c->platform->path, name, arena);
}

static tn_status scan_profile(copier *c, const char *text, tn_where where, double *initial)
{
    tn_simgrid_profile profile;
    TN_TRY(tn_scan_simgrid_profile(text, where, &profile, c->err));
    c->platform->changes = true;
    c->platform->is_random = c->platform->is_random || profile.is_random;
    c->platform->fingerprint = tn_fingerprint_text(c->platform->fingerprint, text);
    *initial = profile.initial;
    return TN_OK;
}

static tn_status read_profile(copier *c, const char *name, const char **path, double *initial)
{
    if (!(*path = find_profile(c, name)) || !TN_PUSH(c->model->companions, *path))
        return tn_no_memory(c->err);
    struct stat file;
    if (stat(*path, &file) != 0 || !S_ISREG(file.st_mode))
        return tn_fail_at(c->err, c->xml.where, "the profile '%s' is not found, or is no file",
                          name);
    *initial = NAN;
    if (file.st_size == 0)
        return TN_OK;
    tn_source source;
    tn_status status = tn_source_read(&source, *path, NULL, c->err);
    if (status == TN_OK && source.size != (size_t)file.st_size)
        status = tn_fail_at(c->err, tn_at(*path, 0),
                            "SimGrid reads a profile only as plain UTF-8 with no byte-order mark");
    if (status == TN_OK)
        status = scan_profile(c, source.text, tn_at(*path, 1), initial);
    tn_source_free(&source);
    return status;
}

/* SimGrid refuses to read one path twice, so each use spells its number in binary, in steps that
 * lead nowhere. It cannot open an absolute path either, so its working folder is the root. */
static tn_status put_profile(copier *c, const char *attribute, const char *name)
{
    const char *path;
    TN_TRY(read_profile(c, name, &path, &(double){0}));
    char *whole = realpath(path, NULL);
    if (!whole)
        return tn_no_memory(c->err);
    fprintf(c->stream, " %s=\"", attribute);
    for (size_t number = ++c->profile_count; number > 0; number /= 2)
        fputs(number % 2 ? ".//" : "./", c->stream);
    tn_print_markup(c->stream, whole + 1);
    fputc('"', c->stream);
    free(whole);
    c->platform->latencies_change |= strcmp(attribute, "latency_file") == 0;
    return TN_OK;
}

/* A link's bandwidth or latency at time 0. */
static tn_status put_initial(copier *c, const char *attribute, const char *nominal)
{
    bool is_latency = strcmp(attribute, "latency") == 0;
    const char *name = tn_xml_get(&c->xml, is_latency ? "latency_file" : "bandwidth_file");
    double initial = NAN;
    if (name && *name)
        TN_TRY(read_profile(c, name, &name, &initial));
    if (initial > 0 || (initial == 0 && is_latency))
        fprintf(c->stream, " %s=\"%s%s\"", attribute, tn_exact_digits(initial).text,
                is_latency ? "s" : "Bps");
    else
        tn_xml_put_attribute(c->stream, attribute, nominal);
    return TN_OK;
}

static tn_status copy_trace_text(copier *c)
{
    tn_where where = c->xml.where;
    const char *text;
    TN_TRY(tn_xml_text(&c->xml, &text));
    TN_TRY(scan_profile(c, text, where, &(double){0}));
    for (; *text; text++) {
        c->line += *text == '\n';
        if (tn_is_space(*text))
            fputc(*text, c->stream);
        else if ((unsigned char)*text < 0x80) /* all else is in a comment */
            tn_print_markup(c->stream, (char[]){*text, '\0'});
    }
    return TN_OK;
}

/* ---- Elements ---- */

static tn_status put_attribute(copier *c, const char *name, const char *value)
{
    if (IS_AMONG(name, "speed_file", "state_file", "bandwidth_file", "latency_file") ||
        (tn_xml_is(&c->xml, "trace") && strcmp(name, "file") == 0))
        return c->is_steady || !*value ? TN_OK : put_profile(c, name, value);
    if (c->is_steady && IS_AMONG(name, "bandwidth", "latency"))
        return put_initial(c, name, value);
    if ((strcmp(name, "state") == 0 && strcmp(value, "ON") == 0) ||
        (strcmp(name, "availability") == 0 && IS_AMONG(value, "1", "1.0")))
        return TN_OK; /* the defaults of version 3 */
    c->platform->latencies_change |= strcmp(name, "kind") == 0 && strcmp(value, "LATENCY") == 0;
    bool is_keyword = strcmp(name, "kind") == 0 || strstr(name, "sharing_policy");
    tn_xml_put_attribute(c->stream, name, is_keyword ? current_name(value) : value);
    return TN_OK;
}

static tn_status put_attributes(copier *c)
{
    for (size_t i = 0; i < c->xml.attribute_count; i++)
        TN_TRY(
            put_attribute(c, current_name(c->xml.attributes[i].name), c->xml.attributes[i].value));
    if (tn_xml_is(&c->xml, "link") && !tn_xml_get(&c->xml, "latency")) /* SimGrid 3.32 needs one */
        return put_attribute(c, "latency", "0s");
    return TN_OK;
}

static tn_status put_property(copier *c)
{
    const char *id;
    const char *value;
    TN_TRY(tn_xml_require(&c->xml, "id", &id));
    TN_TRY(tn_xml_require(&c->xml, "value", &value));
    bool is_old = strcmp(id, "watt_per_state") == 0;
    id = is_old ? "wattage_per_state" : current_name(id);
    c->platform->has_host_wattages |= strcmp(id, "wattage_per_state") == 0;
    c->platform->has_link_wattages |= strcmp(id, "wattage_range") == 0;
    tn_xml_put_attribute(c->stream, "id", id);
    fputs(" value=\"", c->stream);
    if (is_old)
        tn_print_current_wattages(c->stream, value, c->cores);
    else
        tn_print_markup(c->stream, value);
    fputc('"', c->stream);
    return TN_OK;
}

static tn_status read_config(copier *c)
{
    for (size_t depth = c->xml.depth; tn_xml_next_child(&c->xml, depth);) {
        const char *id;
        const char *value;
        TN_TRY(tn_xml_require(&c->xml, "id", &id));
        TN_TRY(tn_xml_require(&c->xml, "value", &value));
        const char *setting = tn_arena_format(&c->model->arena, "%s:%s", id, value);
        if (!setting)
            return tn_no_memory(c->err);
        TN_TRY(tn_add_simgrid_settings(&c->settings, setting, true, c->xml.where, c->err));
    }
    return c->xml.status;
}

static bool is_left_out(const copier *c, const char *element)
{
    return IS_AMONG(element, "actor", "process", "disk", "storage", "storage_type", "mount") ||
           (c->is_steady && IS_AMONG(element, "config", "trace", "trace_connect"));
}

static void go_to_line(copier *c)
{
    for (; c->line < c->xml.where.line; c->line++)
        fputc('\n', c->stream);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than TN_XML_MAX_DEPTH */
static tn_status copy_element(copier *c)
{
    const char *name = c->xml.name;
    if (is_left_out(c, name))
        return TN_OK;
    if (tn_xml_is(&c->xml, "config"))
        return read_config(c);
    if (IS_AMONG(name, "include", "random"))
        return tn_fail_at(c->err, c->xml.where,
                          "SimGrid no longer reads <%s>: write out what it stands for", name);
    if (IS_AMONG(name, "host", "cluster")) {
        const char *cores = tn_xml_get(&c->xml, "core");
        if (!cores || !tn_parse_number(cores, &c->cores))
            c->cores = 1;
    }
    go_to_line(c);
    fprintf(c->stream, "<%s", name);
    TN_TRY(tn_xml_is(&c->xml, "prop") ? put_property(c) : put_attributes(c));
    fputc('>', c->stream);
    if (tn_xml_is(&c->xml, "trace"))
        TN_TRY(copy_trace_text(c));
    else
        for (size_t depth = c->xml.depth; tn_xml_next_child(&c->xml, depth);)
            TN_TRY(copy_element(c));
    fprintf(c->stream, "</%s>", name);
    return c->xml.status;
}

static tn_status copy_platform(copier *c)
{
    if (!tn_xml_is(&c->xml, "platform") && !tn_xml_is(&c->xml, "platform_description"))
        return tn_fail_at(c->err, tn_at(c->platform->path, 0), "not a SimGrid platform in XML");
    const char *version = tn_xml_get(&c->xml, "version");
    double number;
    if (!version || !tn_parse_number(version, &number) || number < 3 || number > 4.1)
        return tn_fail_at(c->err, c->xml.where,
                          "expected a platform of version 3 to 4.1: simgrid_update_xml converts "
                          "older ones");
    fputs(PROLOG "<platform version='4.1'>", c->stream);
    bool in_root = false;
    for (size_t depth = c->xml.depth; tn_xml_next_child(&c->xml, depth);) {
        if (!in_root && IS_AMONG(c->xml.name, "zone", "AS", "cluster", "cabinet", "peer")) {
            fputs("<zone id='tasknet-root' routing='Full'>", c->stream);
            in_root = true;
        }
        TN_TRY(copy_element(c));
    }
    TN_TRY(c->xml.status);
    fputs("</zone></platform>\n", c->stream);
    return in_root ? TN_OK
                   : tn_fail_at(c->err, tn_at(c->platform->path, 0), "the platform has no hosts");
}

static tn_status make_copy(copier *c, const tn_source *source, bool is_steady, const char **copy)
{
    char *text = NULL;
    size_t size;
    c->is_steady = is_steady;
    c->line = 1;
    if (!(c->stream = open_memstream(&text, &size)))
        return tn_no_memory(c->err);
    tn_status status = tn_xml_open(&c->xml, source, c->err);
    if (status == TN_OK)
        status = copy_platform(c);
    tn_xml_close(&c->xml);
    bool written = !ferror(c->stream);
    written = fclose(c->stream) == 0 && written && text;
    if (status == TN_OK && !(written && (*copy = tn_arena_copy(&c->model->arena, text))))
        status = tn_no_memory(c->err);
    free(text);
    return status;
}

/* SimGrid takes comments before the declaration, and XML does not. */
static void blank_leading_comments(char *text)
{
    for (char *end; text += tn_skip_space(text) - text,
                    strncmp(text, "<!--", 4) == 0 && (end = strstr(text, "-->"));)
        for (; text < end + 3; text++)
            *text = *text == '\n' ? '\n' : ' ';
}

static tn_status keep_options(copier *c)
{
    tn_platform *platform = c->platform;
    const char **options = TN_ARRAY(&c->model->arena, const char *, c->settings.kept.count);
    if (c->model->arena.failed)
        return tn_no_memory(c->err);
    for (size_t i = 0; i < c->settings.kept.count; i++)
        platform->fingerprint =
            tn_fingerprint_text(platform->fingerprint, options[i] = c->settings.kept.at[i]);
    platform->in_force = options;
    platform->in_force_count = c->settings.kept.count;
    return TN_OK;
}

static tn_status read_source(copier *c, tn_source *source)
{
    tn_platform *platform = c->platform;
    for (size_t i = 0; i < platform->setting_count; i++)
        TN_TRY(tn_add_simgrid_settings(&c->settings, platform->settings[i], false, TN_NOWHERE,
                                       c->err));
    TN_TRY(tn_source_read(source, platform->path, c->settings.listener, c->err));
    if (!strstr(source->text, "<platform"))
        return tn_fail_at(c->err, tn_at(platform->path, 0), "not a SimGrid platform in XML");
    platform->fingerprint = tn_fingerprint_text(0, source->text);
    blank_leading_comments(source->text);
    TN_TRY(make_copy(c, source, false, &platform->text));
    if (!strstr(source->text, "<!DOCTYPE"))
        tn_warn(
            c->settings.listener, tn_at(platform->path, 0),
            "the DOCTYPE is missing: tasknet supplies it, but plain SimGrid would refuse the file");
    platform->steady_text = platform->text;
    if (platform->changes)
        TN_TRY(make_copy(c, source, true, &platform->steady_text));
    return keep_options(c);
}

tn_status tn_read_simgrid_platform(tn_platform *platform, tn_model *model,
                                   const tn_listener *listener, tn_error *err)
{
    copier c = {.platform = platform,
                .model = model,
                .settings = {.arena = &model->arena, .listener = listener},
                .err = err};
    tn_source source = {0};
    tn_status status = read_source(&c, &source);
    tn_source_free(&source);
    tn_simgrid_settings_free(&c.settings);
    return status;
}
