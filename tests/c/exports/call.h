/* One call of any export, laid out from the header's tables and the words of a baseline. */
#ifndef CALL_H
#define CALL_H

#define OQ_CLASSIC_NAMES
#include "../check.h"
#include "baselines.h"
#include <stdbool.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
/* What a function that returns no status gives in its place. */
#define NO_STATUS INT32_MAX
#define MOST_ARGUMENTS 48

typedef void (*AnyFunction)(void);

typedef union {
    double as_double;
    float as_float;
    size_t as_size_t;
    int32_t as_int32_t;
    void *pointer;
    AnyFunction function;
} Value;

typedef struct {
    const char *name, *type;
    size_t offset;
} Member;

typedef struct {
    const char *name;
    oq_status (*call)(const Value *);
    Member parameters[16];
} Export;

typedef struct {
    const char *pointer_type;
    size_t size;
    Member fields[16];
} Struct;

/* Written by `oscquad-codegen --probes`: EXPORTS and STRUCTS. */
#include "exports.inc"

typedef enum { REAL, SIZE, SELECTOR, CONTEXT, CALLBACK, STRUCT, HANDLE, INPUT, OUTPUT } Role;

/* How a callback behaves. */
typedef enum { SOUND, NANS, INFINITIES, UNSET, ABORT, NOISE, ZEROS, ENORMOUS, IMAGINARY, NESTED } Behaviour;

/* A parameter, or a field of a struct that a parameter points to. */
typedef struct {
    char path[48];
    const char *name, *type;
    /* What a message calls it: for a callback in a struct, the struct. */
    const char *spoken;
    Role role;
    void *address;

    /* From its word. */
    double value, least, most;
    char length_name[16];
    bool is_null, is_optional, is_loose, is_free;

    /* A struct or an array. */
    void *buffer;
    size_t length;
    /* Unless it is 0, this goes into the real part of the last element of an input. */
    double spoiler;

    Behaviour behaviour;
    /* A callback is sound until it has been called so often. */
    size_t sound_calls, calls;
} Argument;

typedef struct {
    const Export *export;
    const char *words;
    Value values[16];
    Argument arguments[MOST_ARGUMENTS];
    size_t count;
    bool has_aborted;
} Call;

static bool same(const char *a, const char *b) { return !strcmp(a, b); }

static void give_up(const Call *call, const char *why, const char *path) {
    fprintf(stderr, "%s: %s %s\n", call->export->name, why, path);
    exit(1);
}

static Argument *named(Call *call, const char *name) {
    for (size_t j = 0; j < call->count; j++)
        if (same(call->arguments[j].name, name)) return &call->arguments[j];
    return NULL;
}

/* What follows `name` in its word, or NULL. */
static const char *find_word(const char *words, const char *name) {
    size_t length = strlen(name);
    for (const char *at = words; (at = strstr(at, name)); at += length)
        if ((at == words || at[-1] == ' ') && strchr("=:(?!~ ", at[length])) return at + length;
    return NULL;
}

static void read_word(const Call *call, Argument *argument) {
    const char *field = strrchr(argument->path, '.'), *word = find_word(call->words, argument->path);
    if (!word && field) word = find_word(call->words, field);
    if (!word) word = find_word(COMMON, field ? field : argument->path);
    if (!word && (argument->role <= SELECTOR || argument->role == INPUT))
        give_up(call, "the baseline has no value for", argument->path);
    char *at = (char *)(word ? word : "");
    argument->most = 0x1p32;
    if ((argument->is_null = !strncmp(at, "=NULL", 5))) at += 5;
    if (*at == '=') argument->value = strtod(at + 1, &at);
    if (*at == ':') {
        argument->least = (double)strtol(at + 1, &at, 10);
        at += 2;
        argument->most = strchr(" !", *at) ? INFINITY : strtod(at, &at);
    }
    if (*at == '(') sscanf(at, "(%15[^)]", argument->length_name);
    size_t rest = strcspn(at, " ");
    argument->is_optional = memchr(at, '?', rest);
    argument->is_loose = memchr(at, '!', rest);
    argument->is_free = memchr(at, '~', rest);
}

static const Struct *struct_of(const char *type) {
    for (size_t j = 0; j < COUNT(STRUCTS); j++)
        if (same(STRUCTS[j].pointer_type, type)) return &STRUCTS[j];
    return NULL;
}

static Role role_of(const Member *member) {
    const char *type = member->type;
    bool is_handle = strstr(type, "oq_spectrum*") || strstr(type, "oq_boundary*") ||
                     strstr(type, "oq_solution*") || strstr(type, "oq_layer*");
    if (same(type, "double") || same(type, "float") || same(type, "oq_complex")) return REAL;
    if (same(type, "size_t")) return SIZE;
    if (same(type, "int32_t")) return SELECTOR;
    if (strstr(type, "_fn") || same(member->name, "func")) return CALLBACK;
    if (same(type, "void*")) return CONTEXT;
    if (struct_of(type)) return STRUCT;
    if (is_handle && !strstr(type, "**")) return HANDLE;
    /* The classic dftcor declares its input without const. */
    return !strncmp(type, "const ", 6) || same(member->name, "endpts") ? INPUT : OUTPUT;
}

static void set_pointer(Argument *argument, const void *pointer) {
    memcpy(argument->address, &pointer, sizeof pointer);
}

static void set_size(Argument *argument, size_t size) { memcpy(argument->address, &size, sizeof size); }

static void set_number(Argument *argument, double number) {
    if (argument->role == SIZE) set_size(argument, (size_t)number);
    else if (argument->role == SELECTOR) *(int32_t *)argument->address = (int32_t)number;
    else if (same(argument->type, "float")) *(float *)argument->address = (float)number;
    else *(double *)argument->address = number;
}

/* Adds an argument for each member of the struct or parameter list at `base`. */
static void lay_out(Call *call, const Member *members, char *base, const char *path, const char *owner) {
    for (const Member *member = members; member->name; member++) {
        char own_path[sizeof call->arguments->path], as_pointer[48];
        snprintf(own_path, sizeof own_path, "%s%s%s", path, *path ? "." : "", member->name);
        snprintf(as_pointer, sizeof as_pointer, "const %s*", member->type);
        const Struct *inner = struct_of(as_pointer);
        if (inner) {
            lay_out(call, inner->fields, base + member->offset, own_path, member->name);
            continue;
        }
        Argument *argument = &call->arguments[call->count++];
        *argument = (Argument){.name = member->name, .type = member->type, .spoken = member->name,
                               .role = role_of(member), .address = base + member->offset};
        strcpy(argument->path, own_path);
        read_word(call, argument);
        if (argument->role <= SELECTOR) set_number(argument, argument->value);
        if (argument->role == CALLBACK && owner && !same(owner, "options")) argument->spoken = owner;
        /* A context is the argument before it: in a struct, that is the callback. */
        if (argument->role == CONTEXT) set_pointer(argument, argument - 1);
        if (argument->role == STRUCT && !argument->is_null) {
            inner = struct_of(member->type);
            argument->buffer = calloc(1, inner->size);
            lay_out(call, inner->fields, argument->buffer, own_path, member->name);
            if (same(member->name, "options")) set_size(named(call, "size"), inner->size);
        }
    }
}

/* The call stays open to changes until it is made, which also releases it. */
static Call *new_call(const Export *export, const char *words) {
    Call *call = calloc(1, sizeof *call);
    call->export = export;
    call->words = words;
    lay_out(call, export->parameters, (char *)call->values, "", NULL);
    return call;
}

#endif
