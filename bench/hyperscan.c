/* Times Hyperscan on a set of patterns, for src/search/hyperscan.rs.
 *
 * Standard input has two numbers (whether the patterns are Unicode, and how many matching members
 * settle a haystack), a list of patterns and a list of haystacks. A list is its length and then its
 * strings, and a string is its length, a newline and its bytes. The first line of output is the
 * number of matching members, summed over the haystacks, or an error. Each further number on the
 * input asks for that many runs, and is answered with their mean time in seconds.
 *
 * If the second number is zero, the haystacks are the chunks of one stream, and every match is
 * reported with its start. */

#include <hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 10 };

struct list {
    unsigned count;
    char **strings;
    unsigned *lengths;
};

struct tally {
    unsigned found, enough;
};

static void fail(const char *reason) {
    puts(reason);
    exit(1);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) fail("out of memory");
    return memory;
}

static unsigned read_number(void) {
    unsigned number;
    if (scanf("%u", &number) != 1) exit(0);
    getchar();
    return number;
}

static struct list read_list(void) {
    unsigned count = read_number();
    struct list list = {count, allocate(count, sizeof(char *)), allocate(count, sizeof(unsigned))};
    for (unsigned i = 0; i < count; i++) {
        unsigned length = list.lengths[i] = read_number();
        list.strings[i] = allocate(length, 1);
        if (fread(list.strings[i], 1, length, stdin) != length) fail("the input is cut short");
    }
    return list;
}

/* HS_FLAG_SINGLEMATCH reports each member once, so the scan can stop when it has seen enough. */
static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *context) {
    struct tally *tally = context;
    return ++tally->found >= tally->enough;
}

static unsigned long stream(hs_database_t *database, hs_scratch_t *scratch, struct list chunks) {
    struct tally tally = {0, -1};
    hs_stream_t *state;
    if (hs_open_stream(database, 0, &state) != HS_SUCCESS) fail("out of memory");
    for (unsigned i = 0; i < chunks.count; i++) {
        if (hs_scan_stream(state, chunks.strings[i], chunks.lengths[i], 0, scratch, on_match,
                           &tally) != HS_SUCCESS)
            fail("the scan failed");
    }
    hs_close_stream(state, scratch, on_match, &tally);
    return tally.found;
}

static unsigned long search(hs_database_t *database, hs_scratch_t *scratch, struct list haystacks,
                            unsigned enough) {
    if (!enough) return stream(database, scratch, haystacks);
    unsigned long count = 0;
    for (unsigned i = 0; i < haystacks.count; i++) {
        struct tally tally = {0, enough};
        hs_error_t status = hs_scan(database, haystacks.strings[i], haystacks.lengths[i], 0,
                                    scratch, on_match, &tally);
        if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) fail("the scan failed");
        count += tally.found;
    }
    return count;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(void) {
    unsigned unicode = read_number();
    unsigned enough = read_number();
    struct list patterns = read_list();
    struct list haystacks = read_list();

    unsigned *flags = allocate(patterns.count, sizeof(unsigned));
    unsigned *ids = allocate(patterns.count, sizeof(unsigned));
    for (unsigned i = 0; i < patterns.count; i++) {
        flags[i] = enough ? HS_FLAG_SINGLEMATCH | HS_FLAG_ALLOWEMPTY : HS_FLAG_SOM_LEFTMOST;
        if (unicode) flags[i] |= HS_FLAG_UTF8 | HS_FLAG_UCP;
        ids[i] = i;
    }
    hs_database_t *database;
    hs_compile_error_t *error;
    hs_scratch_t *scratch = NULL;
    unsigned mode = enough ? HS_MODE_BLOCK : HS_MODE_STREAM | HS_MODE_SOM_HORIZON_LARGE;
    if (!enough) alarm(COMPILE_SECONDS);
    if (hs_compile_multi((const char *const *)patterns.strings, flags, ids, patterns.count,
                         mode, NULL, &database, &error) != HS_SUCCESS)
        fail(error->message);
    alarm(0);
    if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS) fail("out of memory");

    printf("%lu\n", search(database, scratch, haystacks, enough));
    for (;;) {
        fflush(stdout);
        unsigned repeats = read_number();
        double start = now();
        for (unsigned i = 0; i < repeats; i++) search(database, scratch, haystacks, enough);
        printf("%e\n", (now() - start) / repeats);
    }
}
