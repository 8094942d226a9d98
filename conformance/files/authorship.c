#include "conformance/files/authorship.h"

#include "util/common.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define HEAD_BYTES 1024

typedef struct bytes {
    const char *data;
    size_t size;
} bytes;

#define BYTES(literal)               \
    {                                \
        literal, sizeof(literal) - 1 \
    }

/* How a file starts, and what it also has within its first HEAD_BYTES. */
static const struct mark {
    bytes start, within;
} MARKS[] = {
    {BYTES("\x89PNG"), BYTES("tEXtSoftware\0" TX_SOFTWARE_MARK)},
    {BYTES("\x76\x2f\x31\x01"), BYTES("software\0string\0\6\0\0\0" TX_SOFTWARE_MARK)},
    {BYTES("{\"size\": ["), BYTES("], \"values\": [\n [")},             /* an image as JSON */
    {BYTES("{\n \"format\": 1,\n \"name\": "), BYTES(".reduced\",\n")}, /* a reduced case */
    {BYTES("{\"format\": 1,\n\"texact\": \""), BYTES("\"manifest\"")},  /* results */
    {BYTES("{\"format\":1,\"texact\":\""), BYTES("\"manifest\"")},      /* their journal */
    {BYTES("<?xml"), BYTES("<testsuites name=\"texact\">")},
    {BYTES("<!doctype html>"), BYTES("<title>texact report</title>")},
    {BYTES("## texact\n\n**"), BYTES("")},
    {BYTES("# texact comparison\n\n"), BYTES("| run | texact | manifest |")},
    {BYTES("case,device,driver,manifest,cause,status,"), BYTES("")},
    {BYTES("texact: what the drivers printed\n"), BYTES("")},
    {BYTES("# Written by 'texact golden regen'."), BYTES("")},
    {BYTES("#sessionInfo "), BYTES("")}, /* a dEQP log, which every dEQP binary replaces */
};

bool tx_file_is_ours(const char *const path)
{
    struct stat about;
    char head[HEAD_BYTES];
    FILE *const file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return false;
    const size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    for (const struct mark *mark = MARKS; mark < MARKS + TX_COUNT(MARKS); mark++)
        if (size >= mark->start.size && memcmp(head, mark->start.data, mark->start.size) == 0 &&
            memmem(head, size, mark->within.data, mark->within.size))
            return true;
    return about.st_size == 0;
}

bool tx_file_is_replaceable(const char *const path)
{
    struct stat about;
    if (lstat(path, &about) != 0)
        return true;
    /* A link that leads nowhere is still someone's. */
    if (stat(path, &about) != 0 || S_ISDIR(about.st_mode))
        return false;
    return !S_ISREG(about.st_mode) || tx_file_is_ours(path);
}

tx_status tx_check_replaceable(const char *const path, const char *const remedy, tx_error *const error)
{
    return tx_file_is_replaceable(path)
               ? TX_OK
               : TX_FAIL(error, TX_INVALID, "%s exists, and nothing shows that texact wrote it; %s", path,
                         remedy);
}
