#include "formats/source.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "formats/foreign.h"

enum { BLOCK = 1 << 16 };

typedef TN_VECTOR(char) buffer;

size_t tn_count_lines(const char *start, const char *end)
{
    size_t count = 0;
    for (; start < end; start++)
        count += *start == '\n';
    return count;
}

tn_where tn_source_where(const tn_source *source, const char *position)
{
    return tn_at(source->file, 1 + tn_count_lines(source->text, position));
}

/* Gives the source a text that has room for its final NUL. */
static void adopt(tn_source *source, buffer text)
{
    free(source->text);
    source->text = text.at;
    source->size = text.count;
    if (text.at)
        text.at[text.count] = '\0';
}

static tn_status cannot_read(const char *file, tn_error *err)
{
    char cause[128];
    return tn_fail(err, TN_EIO, "%s: %s", file, strerror_r(errno, cause, sizeof cause));
}

static tn_status check_size(const buffer *bytes, const char *file, tn_error *err)
{
    if (bytes->count > TN_MAX_SOURCE_BYTES)
        return tn_fail(err, TN_ELIMIT, "%s: the input is larger than the limit of %d MiB", file,
                       TN_MAX_SOURCE_BYTES >> 20);
    return TN_OK;
}

static tn_status read_blocks(int descriptor, buffer *bytes, const char *file, tn_error *err)
{
    for (ssize_t count = 1; count != 0;) {
        if (!TN_RESERVE(*bytes, BLOCK + 1))
            return tn_no_memory(err);
        count = read(descriptor, bytes->at + bytes->count, BLOCK);
        if (count < 0)
            return cannot_read(file, err);
        bytes->count += (size_t)count;
        TN_TRY(check_size(bytes, file, err));
    }
    return TN_OK;
}

static tn_status read_bytes(tn_source *source, tn_error *err)
{
    int descriptor = strcmp(source->file, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                    : open(source->file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return cannot_read(source->file, err);
    buffer bytes = {0};
    tn_status status = read_blocks(descriptor, &bytes, source->file, err);
    close(descriptor);
    adopt(source, bytes);
    return status;
}

static bool is_gzip(const Bytef *bytes, size_t size)
{
    return bytes && size >= 2 && bytes[0] == 0x1F && bytes[1] == 0x8B;
}

/* Members may follow one another, and zeros may pad the last. gzread would drop anything else
 * without a word, such as rows that were appended to the file. */
static tn_status inflate_members(z_stream *stream, buffer *bytes, const char *file, tn_error *err)
{
    for (int code = Z_OK; code == Z_OK;) {
        if (!TN_RESERVE(*bytes, BLOCK + 1))
            return tn_no_memory(err);
        stream->next_out = (Bytef *)bytes->at + bytes->count;
        stream->avail_out = BLOCK;
        code = inflate(stream, Z_NO_FLUSH);
        bytes->count += BLOCK - stream->avail_out;
        TN_TRY(check_size(bytes, file, err));
        if (code == Z_MEM_ERROR)
            return tn_no_memory(err);
        if (code != Z_OK && code != Z_STREAM_END)
            return tn_fail(err, TN_EINPUT, "%s: the gzip data is damaged or cut short", file);
        if (code == Z_STREAM_END && is_gzip(stream->next_in, stream->avail_in))
            code = inflateReset(stream);
    }
    for (uInt i = 0; i < stream->avail_in; i++)
        if (stream->next_in[i])
            return tn_fail(
                err, TN_EINPUT,
                "%s: %u bytes follow the gzip data: pack them with the rest, or cut them", file,
                stream->avail_in);
    return TN_OK;
}

static tn_status unpack(tn_source *source, tn_error *err)
{
    enum { GZIP_WINDOW = 16 + MAX_WBITS };
    z_stream stream = {.next_in = (Bytef *)source->text, .avail_in = (uInt)source->size};
    if (!is_gzip(stream.next_in, source->size))
        return TN_OK;
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return tn_no_memory(err);
    buffer bytes = {0};
    tn_status status = inflate_members(&stream, &bytes, source->file, err);
    inflateEnd(&stream);
    adopt(source, bytes);
    return status;
}

/* The first byte that is not part of well-formed UTF-8, or NULL. */
static const char *find_malformed(const tn_source *source)
{
    for (const char *at = source->text; *at;) {
        size_t length = (unsigned char)*at < 0x80 ? 1 : tn_character_length(at);
        if (length == 0)
            return at;
        at += length;
    }
    return NULL;
}

static tn_status run_converter(iconv_t converter, const tn_source *source, const char *encoding,
                               buffer *text, tn_error *err)
{
    char *input = source->text;
    size_t left = source->size;
    for (;;) {
        if (!TN_RESERVE(*text, left + BLOCK))
            return tn_no_memory(err);
        char *output = text->at + text->count;
        size_t room = text->capacity - text->count - 1;
        size_t result = iconv(converter, &input, &left, &output, &room);
        text->count = (size_t)(output - text->at);
        if (result != (size_t)-1)
            return TN_OK;
        if (errno != E2BIG)
            return tn_fail_at(err, tn_at(source->file, 1 + tn_count_lines(text->at, output)),
                              "this is not text in the encoding %s", encoding);
    }
}

static tn_status convert(tn_source *source, const char *encoding, tn_error *err)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return tn_fail_at(err, tn_at(source->file, 1),
                          "unknown encoding '%s': save the file as UTF-8", encoding);
    buffer text = {0};
    tn_status status = run_converter(converter, source, encoding, &text, err);
    iconv_close(converter);
    adopt(source, text);
    return status;
}

/* UTF-16 and UTF-32 show by a byte-order mark, or by the zeros of a first ASCII character. */
static const char *wide_encoding(const tn_source *source)
{
    const char *text = source->text;
    if (source->size < 4)
        return NULL;
    if (!text[0] && !text[1])
        return "UTF-32BE";
    if (!text[2] && !text[3])
        return "UTF-32LE";
    if (!text[0] || memcmp(text, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    return !text[1] || memcmp(text, "\xFF\xFE", 2) == 0 ? "UTF-16LE" : NULL;
}

/* The encoding that an XML declaration names. One that starts with "UTF" tells nothing new: had
 * the file been UTF-16, its declaration would not be legible here. */
static bool declares_encoding(const tn_source *source, char name[static 41])
{
    const char *start = tn_skip_space(source->text);
    if (strncmp(start, "<?xml", 5) != 0)
        return false;
    const char *key = memmem(start, strcspn(start, ">"), "encoding", 8);
    return key && sscanf(key, "encoding = %*1[\"']%40[^\"'/]", name) == 1 &&
           strncmp(name, "UTF", 3) != 0 && strncmp(name, "utf", 3) != 0;
}

static tn_status decode(tn_source *source, const tn_listener *listener, tn_error *err)
{
    char declared[41];
    const char *encoding = wide_encoding(source);
    if (encoding || declares_encoding(source, declared))
        TN_TRY(convert(source, encoding ? encoding : declared, err));
    if (strlen(source->text) < source->size)
        return tn_fail_at(err, tn_source_where(source, strchr(source->text, '\0')),
                          "this is not a text file: it holds a NUL byte");
    if (strncmp(source->text, "\xEF\xBB\xBF", 3) == 0) {
        source->size -= 3;
        memmove(source->text, source->text + 3, source->size + 1);
    }
    const char *malformed = find_malformed(source);
    if (!malformed)
        return TN_OK;
    tn_warn(listener, tn_source_where(source, malformed),
            "this is not UTF-8, so the file is read as Latin-1 (Windows-1252)");
    return convert(source, "WINDOWS-1252", err);
}

/* Some spreadsheets still end each line with a carriage return alone. */
static void mend_line_ends(tn_source *source)
{
    const char *feed = strchr(source->text, '\n');
    if (feed && feed[1])
        return;
    for (char *at = source->text; (at = strchr(at, '\r')); at++)
        *at = at[1] == '\n' ? '\r' : '\n';
}

tn_status tn_source_read(tn_source *source, const char *path, const tn_listener *listener,
                         tn_error *err)
{
    *source = (tn_source){.file = path};
    TN_TRY(read_bytes(source, err));
    TN_TRY(unpack(source, err));
    const char *foreign = tn_explain_binary(source->text, source->size);
    if (foreign)
        return tn_fail_at(err, tn_at(path, 0), "%s", foreign);
    TN_TRY(decode(source, listener, err));
    if (!*tn_skip_space(source->text))
        return tn_fail_at(err, tn_at(path, 0), "the file is empty");
    mend_line_ends(source);
    return TN_OK;
}

void tn_source_free(tn_source *source)
{
    adopt(source, (buffer){0});
}

const char *tn_path_beside(const char *file, const char *path, tn_arena *arena)
{
    const char *slash = *path == '/' ? NULL : strrchr(file, '/');
    return tn_arena_format(arena, "%.*s%s", slash ? (int)(slash + 1 - file) : 0, file, path);
}
