/* Makes a call, and checks what every call must do whatever its arguments. */
#ifndef MAKE_CALL_H
#define MAKE_CALL_H

#include "../environment.h"
#include "callbacks.h"
#include "handles.h"

/* An array that claims to be longer gets a null page's address, since nothing may touch it. */
#define LONGEST_ARRAY ((size_t)1 << 24)
#define UNTOUCHABLE ((void *)64)
/* Fills the outputs beforehand. As a double, a float or a count it is nothing that a call gives. */
#define UNWRITTEN 0x5a

typedef struct {
    oq_status status;
    char message[512];
    /* What is wrong with the outputs or the message, or NULL. */
    const char *fault;
    uint64_t digest;
    bool has_estimate;
    /* How often each argument was called back. */
    size_t calls[MOST_ARGUMENTS];
} Outcome;

static size_t element_size(const char *type) {
    if (strstr(type, "oq_complex")) return sizeof(oq_complex);
    if (strstr(type, "oq_result")) return sizeof(oq_result);
    if (strstr(type, "oq_options")) return sizeof(oq_options);
    return strstr(type, "float") ? sizeof(float) : sizeof(double);
}

static void *new_array(Call *call, Argument *array) {
    const Argument *count = named(call, array->length_name);
    size_t length = count ? *(size_t *)count->address : *array->length_name ? (size_t)atoi(array->length_name) : 1;
    /* With f NULL, nothing tells the library how many components there are. */
    bool is_unknown = count && same(count->path, "f.m") && named(call, "f")->is_null;
    if (length > LONGEST_ARRAY || is_unknown) return UNTOUCHABLE;
    size_t size = element_size(array->type);
    array->length = length;
    array->buffer = calloc(length, size);
    if (array->role == OUTPUT) return memset(array->buffer, UNWRITTEN, length * size);
    for (size_t j = 0; j < length; j++) {
        double value = j == length - 1 && array->spoiler != 0 ? array->spoiler : array->value + 0.125 * (double)j;
        if (size == sizeof(float)) ((float *)array->buffer)[j] = (float)value;
        else ((double *)array->buffer)[j * size / sizeof(double)] = value;
    }
    return array->buffer;
}

static void supply(Call *call, Argument *argument) {
    if (argument->is_null) return;
    if (argument->role == CALLBACK) {
        AnyFunction callback = callback_for(call, argument);
        memcpy(argument->address, &callback, sizeof callback);
    }
    if (argument->role == STRUCT) set_pointer(argument, argument->buffer);
    if (argument->role == HANDLE) set_pointer(argument, handle_for(argument));
    if (argument->role >= INPUT) set_pointer(argument, new_array(call, argument));
}

static void inspect_number(double x, bool may_be_nan, Outcome *outcome) {
    if (outcome->status < 0 && !isnan(x)) outcome->fault = "an output is not NaN";
    if (outcome->status == OQ_OK && !isfinite(x) && !may_be_nan) outcome->fault = "an output is not finite";
}

static void inspect_count(size_t count, Outcome *outcome) {
    if (outcome->status < 0 && count != 0) outcome->fault = "a count is not 0";
}

static void inspect_element(const char *type, void *element, Outcome *outcome) {
    size_t size = element_size(type), unwritten = 0;
    while (unwritten < size && ((unsigned char *)element)[unwritten] == UNWRITTEN) unwritten++;
    if (same(type, "oq_options*")) return;
    if (unwritten == size) {
        outcome->fault = "an output was not written";
    } else if (strstr(type, "**")) {
        void *handle = *(void **)element;
        if (!handle != (outcome->status < 0)) outcome->fault = "a handle belies the status";
        if (handle) *(double *)element = creal(use_up(type, handle));
    } else if (same(type, "size_t*")) {
        inspect_count(*(size_t *)element, outcome);
    } else if (same(type, "float*")) {
        inspect_number(*(float *)element, false, outcome);
    } else if (same(type, "oq_result*")) {
        const oq_result *result = element;
        inspect_number(creal(result->value), false, outcome);
        inspect_number(cimag(result->value), false, outcome);
        inspect_number(result->error, !outcome->has_estimate, outcome);
        inspect_count(result->evals, outcome);
    } else {
        for (size_t j = 0; j < size / sizeof(double); j++) inspect_number(((double *)element)[j], false, outcome);
    }
    for (size_t j = 0; j < size; j++) outcome->digest = outcome->digest * 257 + ((unsigned char *)element)[j];
}

/* The classic pair tells of a failure by its message and by NaN, without saying of which kind. */
#define SOME_FAILURE (-100)

static oq_status implied_status(Call *call, const char *message) {
    const Argument *output = &call->arguments[call->count - !!call->count];
    if (call->export->name[0] == 'o' || !*message) return OQ_OK;
    return !output->buffer || isnan(*(float *)output->buffer) ? SOME_FAILURE : OQ_NOT_CONVERGED;
}

static Outcome make_call(Call *call) {
    for (size_t j = 0; j < call->count; j++) supply(call, &call->arguments[j]);
    /* dftint must meet each callback afresh, and a message must not be left over. */
    oq_dftint_reset();
    oq_options_init(NULL, 0);
    Call *outer = current;
    current = call;
    /* Every other call is made with traps set. Calls that must give the same bits thus meet both. */
    static unsigned calls;
    Environment before = calls++ % 2 ? make_environment_hostile() : environment();
    Outcome outcome = {.status = call->export->call(call->values)};
    if (!environment_is(before)) outcome.fault = "the floating-point environment has changed";
    fesetenv(FE_DFL_ENV);
    current = outer;
    snprintf(outcome.message, sizeof outcome.message, "%s", oq_last_error());

    if (outcome.status == NO_STATUS) outcome.status = implied_status(call, outcome.message);
    else if (outcome.status < OQ_TOO_LARGE || outcome.status > OQ_NOT_CONVERGED) outcome.fault = "a bad status";
    else if (!*outcome.message != (outcome.status == OQ_OK)) outcome.fault = "the message belies the status";
    if (strlen(outcome.message) == sizeof outcome.message - 1) outcome.fault = "the message is cut short";

    outcome.has_estimate = named(call, "options");
    for (Argument *argument = call->arguments; argument < call->arguments + call->count; argument++) {
        size_t size = element_size(argument->type);
        for (size_t j = 0; argument->role == OUTPUT && j < argument->length; j++)
            inspect_element(argument->type, (char *)argument->buffer + j * size, &outcome);
        outcome.calls[argument - call->arguments] = argument->calls;
        free(argument->buffer);
    }
    free(call);
    return outcome;
}

#endif
