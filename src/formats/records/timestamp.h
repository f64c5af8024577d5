/* Dates as records write them. */
#ifndef TN_FORMATS_RECORDS_TIMESTAMP_H
#define TN_FORMATS_RECORDS_TIMESTAMP_H

/* Seconds since 1970, or NaN if the text, which may be NULL, is none of these:
 *     2024-04-05T15:13:47.25+02:00   ISO 8601; also with a space for T, or without - and :
 *     04-05-24T15:13:47Z             the month first, as some Pegasus traces have it
 *     Fri Apr  5 15:13:47 2024       as asctime writes it
 * A time without a zone counts as UTC. */
double tn_parse_timestamp(const char *text);

#endif
