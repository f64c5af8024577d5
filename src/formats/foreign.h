/* Files that people have and we do not read. Each is named for what it is, with what to do. */
#ifndef TN_FORMATS_FOREIGN_H
#define TN_FORMATS_FOREIGN_H

#include <stddef.h>

/* These give a message, or NULL for a file that they do not know. */

/* By the bytes of a file that is not decoded yet. */
const char *tn_explain_binary(const char *bytes, size_t size);

/* By the root element, and the text. */
const char *tn_explain_xml(const char *root, const char *text);

/* Of a text that no reader has recognised. */
const char *tn_explain_text(const char *text);

#endif
