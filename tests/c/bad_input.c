/* Every export under bad input. From a valid call, each argument and each field of a struct is
 * spoilt in turn, in every way that its type allows. The list of exports comes from the header,
 * and one that has no baseline in exports/baselines.h fails the test.
 *
 * With the argument `quick`, for valgrind, it leaves out long arrays and most of the calls that
 * are not refused. Any other argument names the one function to test. */
#define _GNU_SOURCE
#include "exports/make_call.h"
#include <ctype.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

/* Besides a status, a call may be expected to give one of these. */
enum { ANYTHING = 100, AN_ANSWER, A_REFUSAL, NO_SUCCESS, THE_SAME_BITS };

/* No call may take longer, or a refusal need more address space. */
#define MOST_SECONDS 120
#define MOST_BYTES ((rlim_t)1 << 30)

static bool is_quick;
static char attempt[256];

/* The valid call that is being spoilt, and its outcome. */
static const Export *export;
static const char *words;
static Outcome valid;

static void report_signal(int number) {
    static const char text[] = ": crashed or hung\n";
    if (write(2, attempt, strlen(attempt)) < 0 || write(2, text, sizeof text - 1) < 0) _exit(1);
    signal(number, SIG_DFL);
    raise(number);
}

static bool is_word_character(char c) { return isalnum((unsigned char)c) || c == '_'; }

static bool mentions(const char *message, const char *name) {
    for (const char *at = message; (at = strstr(at, name)); at++)
        if ((at == message || !is_word_character(at[-1])) && !is_word_character(at[strlen(name)])) return true;
    return false;
}

static bool meets(const Outcome *outcome, int expected) {
    oq_status status = outcome->status;
    switch (expected) {
    case ANYTHING: return true;
    case AN_ANSWER: return status >= 0;
    case A_REFUSAL: return status == OQ_INVALID_ARGUMENT || status == OQ_TOO_LARGE;
    case NO_SUCCESS: return status != OQ_OK;
    case THE_SAME_BITS: return status == OQ_OK && outcome->digest == valid.digest;
    default: return status == expected || (status == SOME_FAILURE && expected < 0);
    }
}

/* A copy of the valid call, and in it the argument to spoil. */
static Call *call;
static Argument *spoil(size_t index) {
    call = new_call(export, words);
    return &call->arguments[index];
}

/* Makes the call, in which `argument` is now `what`. A refusal must name the argument, or for a
 * count the array whose length it is. */
static Outcome expect(int expected, const Argument *argument, const char *what, double number) {
    /* The call frees its arguments. */
    const char *name = argument->spoken;
    const bool is_size = argument->role == SIZE;
    snprintf(attempt, sizeof attempt, "%s with %s %s %.10g", export->name, argument->path, what, number);
    alarm(MOST_SECONDS);
    Outcome outcome = make_call(call);
    if (!meets(&outcome, expected)) outcome.fault = "not the outcome expected";
    else if ((expected < 0 || expected == A_REFUSAL) && !mentions(outcome.message, name) &&
             !(is_size && mentions(outcome.message, "length")))
        outcome.fault = "the message does not name it";
    if (outcome.fault)
        fprintf(stderr, "%s: %s: %s, \"%s\"\n", attempt, outcome.fault, oq_status_name(outcome.status), outcome.message);
    outcome.fault ? checks_failed++ : checks_passed++;
    return outcome;
}

static const double NOT_FINITE[] = {NAN, INFINITY, -INFINITY};
static const double EXTREMES[] = {DBL_MAX, -DBL_MAX, 1e150, 1e18, -1, 1e-150, DBL_MIN, 0x1p-1074};

static void try_number(size_t index, double number, int expected) {
    Argument *argument = spoil(index);
    set_number(argument, number);
    expect(argument->is_free ? ANYTHING : expected, argument, "=", number);
}

static void spoil_real(size_t index, const Argument *real) {
    for (size_t j = 0; j < COUNT(NOT_FINITE); j++) {
        bool is_allowed = real->is_optional && j > 0;
        if (!(is_allowed && is_quick)) try_number(index, NOT_FINITE[j], is_allowed ? ANYTHING : OQ_INVALID_ARGUMENT);
    }
    if (is_quick) return;
    try_number(index, 0, ANYTHING);
    for (size_t j = 0; j < COUNT(EXTREMES); j++) try_number(index, EXTREMES[j], ANYTHING);
}

static void spoil_selector(size_t index, const Argument *selector) {
    const double strays[] = {INT32_MIN, INT32_MAX, selector->least - 1, selector->most + 1};
    for (size_t j = 0; j < (selector->is_free ? 2 : COUNT(strays)); j++)
        try_number(index, strays[j], selector->is_loose ? A_REFUSAL : OQ_INVALID_ARGUMENT);
    for (double value = selector->least; !is_quick && !selector->is_free && value <= selector->most; value++)
        try_number(index, value, ANYTHING);
}

static void spoil_size(size_t index, const Argument *size) {
    const size_t past = isinf(size->most) ? SIZE_MAX - 2 : (size_t)size->most + 1;
    /* Some of the large ones wrap to a small number when doubled, or multiplied by an element's size. */
    const size_t sizes[] = {0, 1, past, SIZE_MAX, SIZE_MAX - 1, SIZE_MAX / 2 + 2, SIZE_MAX / 16 + 2, UINT32_MAX};
    for (size_t j = 0; j < COUNT(sizes); j++) {
        double value = (double)sizes[j];
        int expected = value < size->least ? OQ_INVALID_ARGUMENT : value > size->most ? OQ_TOO_LARGE : ANYTHING;
        if (expected != ANYTHING && size->is_loose) expected = A_REFUSAL;
        if (expected == ANYTHING && sizes[j] > 1 && isfinite(size->most)) continue;
        if (is_quick && (j > 3 || (sizes[j] > 10000 && sizes[j] <= LONGEST_ARRAY))) continue;
        Argument *argument = spoil(index);
        set_size(argument, sizes[j]);
        expect(expected, argument, "=", value);
    }
}

static void spoil_input(size_t index) {
    for (size_t j = 0; j < COUNT(NOT_FINITE) + (is_quick ? 0 : COUNT(EXTREMES)); j++) {
        bool is_finite = j >= COUNT(NOT_FINITE);
        Argument *argument = spoil(index);
        argument->spoiler = is_finite ? EXTREMES[j - COUNT(NOT_FINITE)] : NOT_FINITE[j];
        /* A pointer to one number stands for a number. */
        int refusal = *argument->length_name ? OQ_NOT_FINITE : OQ_INVALID_ARGUMENT;
        expect(is_finite || argument->is_free ? ANYTHING : refusal, argument, "ending in", argument->spoiler);
    }
}

/* Options from an older header end early, and those from a newer one go on. */
static void resize_options(size_t index) {
    static const size_t STRAYS[] = {0, 1, sizeof(oq_options) - 1, 4096 + 8, SIZE_MAX - 7, SIZE_MAX};
    for (size_t j = 0; j < COUNT(STRAYS); j++) {
        spoil(index);
        set_size(named(call, "size"), STRAYS[j]);
        expect(OQ_INVALID_ARGUMENT, named(call, "size"), "=", (double)STRAYS[j]);
    }
    for (size_t size = sizeof(size_t); size <= sizeof(oq_options) + 2 * sizeof(size_t); size += sizeof(size_t)) {
        /* No header ends between a callback and its context. */
        if (size == offsetof(oq_options, progress_ctx) || (is_quick && size != offsetof(oq_options, breaks))) continue;
        Argument *options = spoil(index);
        for (Argument *field = options + 1; field <= named(call, "progress_ctx"); field++) {
            supply(call, field);
            field->is_null = true;
        }
        /* Under valgrind, reading past the end of this copy is an error. */
        oq_options *whole = options->buffer;
        whole->size = size;
        options->buffer = memset(malloc(size), 0xff, size);
        memcpy(options->buffer, whole, size < sizeof *whole ? size : sizeof *whole);
        expect(size < sizeof *whole ? AN_ANSWER : THE_SAME_BITS, options, "of size", (double)size);
        free(whole);
    }
}

static void call_again(const Call *outer) {
    CHECK(oq_fourier(NULL, 0, 1, 1, OQ_EXP, NULL, NULL) == OQ_INVALID_ARGUMENT);
    Call *inner = new_call(outer->export, outer->words);
    /* One call at a time may use a boundary. */
    if (same(inner->arguments[0].type, "oq_boundary*")) inner->arguments[0].is_null = true;
    bool is_valid = !inner->arguments[0].is_null || inner->arguments[0].role != HANDLE;
    Outcome outcome = make_call(inner);
    CHECK(!outcome.fault && meets(&outcome, is_valid ? THE_SAME_BITS : OQ_INVALID_ARGUMENT));
}

static void try_behaviour(size_t index, Behaviour behaviour, size_t sound_calls, int expected) {
    static const char *const NAMES[] = {"sound", "NaN", "infinite", "setting nothing", "aborting",
                                        "noise", "zero", "enormous", "imaginary", "calling the library"};
    char what[64];
    snprintf(what, sizeof what, "%s from call", NAMES[behaviour]);
    Argument *argument = spoil(index);
    argument->behaviour = behaviour;
    argument->sound_calls = sound_calls;
    expect(expected, argument, what, (double)sound_calls);
}

static void spoil_callback(size_t index, const Argument *callback) {
    size_t calls = valid.calls[index];
    if (calls == 0) return;
    bool can_abort = !same(callback->name, "func"), has_values = !same(callback->name, "progress");
    /* Early calls, then ever more seldom, and the last. Each leaves by a path that might leak. */
    for (size_t at = 0; at < calls; at = at + 1 == calls || (!is_quick && 2 * at + 1 < calls) ? 2 * at + 1 : calls - 1) {
        if (can_abort) try_behaviour(index, ABORT, at, OQ_ABORTED);
        if (has_values && (at == 0 || !is_quick)) try_behaviour(index, NANS, at, at == 0 ? OQ_NOT_FINITE : ANYTHING);
        if (at == 0 || !is_quick) try_behaviour(index, NESTED, at, THE_SAME_BITS);
    }
    if (!has_values) return;
    try_behaviour(index, UNSET, 0, OQ_NOT_FINITE);
    if (is_quick) return;
    bool has_tolerance = valid.has_estimate && !strstr(export->name, "reichel_yan");
    try_behaviour(index, INFINITIES, 0, OQ_NOT_FINITE);
    try_behaviour(index, NOISE, 0, has_tolerance ? NO_SUCCESS : ANYTHING);
    for (Behaviour behaviour = NOISE; behaviour <= IMAGINARY; behaviour++) {
        if (behaviour != NOISE) try_behaviour(index, behaviour, 0, ANYTHING);
        try_behaviour(index, behaviour, calls / 2, ANYTHING);
    }
}

/* Of two pointers that are alternatives, the baseline sets one. */
static void set_both(size_t index) {
    Argument *argument = spoil(index);
    argument->is_null = false;
    expect(OQ_INVALID_ARGUMENT, argument, "set too", 1);
}

static void spoil_argument(size_t index, Call *baseline) {
    const Argument *argument = &baseline->arguments[index], *count = named(baseline, argument->length_name);
    if (argument->is_null && same(argument->name, "real")) set_both(index);
    if (argument->is_null || argument->role == CONTEXT || same(argument->path, "options.size")) return;
    if (argument->role >= CALLBACK) {
        bool may_be_null = argument->is_optional || (count && count->value == 0);
        /* Without options the tolerance is tight, which is slow. */
        if (!(is_quick && may_be_null && argument->role == STRUCT)) {
            spoil(index)->is_null = true;
            expect(may_be_null ? AN_ANSWER : OQ_INVALID_ARGUMENT, argument, "=", 0);
        }
    }
    if (argument->role == REAL) spoil_real(index, argument);
    if (argument->role == SIZE) spoil_size(index, argument);
    if (argument->role == SELECTOR) spoil_selector(index, argument);
    if (argument->role == CALLBACK) spoil_callback(index, argument);
    if (argument->role == INPUT && !(count && count->value == 0) && !strstr(argument->type, "size_t")) spoil_input(index);
    if (same(argument->type, "const oq_options*")) resize_options(index);
}

static void test_export(const Export *tested) {
    size_t baselines = 0;
    export = tested;
    for (size_t j = 0; j < COUNT(BASELINES); j++) {
        if (!same(BASELINES[j].function, export->name)) continue;
        baselines++;
        words = BASELINES[j].words;
        spoil(0);
        valid = expect(OQ_OK, &(Argument){.path = "its baseline"}, "at index", (double)j);
        if (valid.fault) continue;
        Call *baseline = new_call(export, words);
        for (size_t index = 0; index < baseline->count; index++) spoil_argument(index, baseline);
        /* After all that, the valid call gives what it gave at first. */
        call = baseline;
        expect(THE_SAME_BITS, &(Argument){.path = "its baseline"}, "again, at index", (double)j);
    }
    if (!CHECK(baselines > 0)) fprintf(stderr, "  %s has no baseline\n", export->name);
}

/* The two exports that the header leaves to Fortran 77. */
void dftcor_(float *, float *, float *, float *, float *, float *, float *, float *);
void dftint_(AnyFunction, float *, float *, float *, float *, float *);

static oq_status call_dftcor_(const Value *v) {
    dftcor_(v[0].pointer, v[1].pointer, v[2].pointer, v[3].pointer, v[4].pointer, v[5].pointer, v[6].pointer, v[7].pointer);
    return NO_STATUS;
}

static oq_status call_dftint_(const Value *v) {
    dftint_(v[0].function, v[1].pointer, v[2].pointer, v[3].pointer, v[4].pointer, v[5].pointer);
    return NO_STATUS;
}

#define IN(name, index) {name, "const float*", index * sizeof(Value)}
#define OUT(name, index) {name, "float*", index * sizeof(Value)}
static const Export UNDECLARED[] = {
    {"dftcor_", call_dftcor_, {IN("w", 0), IN("delta", 1), IN("a", 2), IN("b", 3), IN("endpts", 4),
                               OUT("corre", 5), OUT("corim", 6), OUT("corfac", 7)}},
    {"dftint_", call_dftint_, {{"func", "void*", 0}, IN("a", 1), IN("b", 2), IN("w", 3), OUT("cosint", 4), OUT("sinint", 5)}},
};

int main(int argc, char **argv) {
    is_quick = argc > 1 && same(argv[1], "quick");
    if (!is_quick) CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){MOST_BYTES, MOST_BYTES}));
    signal(SIGSEGV, report_signal);
    signal(SIGABRT, report_signal);
    signal(SIGALRM, report_signal);
    make_handles();
    for (size_t j = 0; j < COUNT(EXPORTS) + COUNT(UNDECLARED); j++) {
        const Export *next = j < COUNT(EXPORTS) ? &EXPORTS[j] : &UNDECLARED[j - COUNT(EXPORTS)];
        if (argc == 1 || is_quick || same(argv[1], next->name)) test_export(next);
    }
    free_handles();
    return checks_done();
}
