/* Assertions for the C tests. A test's main ends with `return checks_done();`. */
#ifndef CHECK_H
#define CHECK_H

#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <string.h>

#define PI 3.14159265358979323846

static int checks_passed, checks_failed;

static inline int check_at(int holds, const char *what, const char *file, int line) {
    if (!holds) fprintf(stderr, "%s:%d: failed: %s\n  last error: %s\n", file, line, what, oq_last_error());
    holds ? checks_passed++ : checks_failed++;
    return holds;
}

static inline void check_close_at(oq_complex found, oq_complex expected, double tolerance,
                                  const char *what, const char *file, int line) {
    if (!check_at(cabs(found - expected) <= tolerance, what, file, line))
        fprintf(stderr, "  found %.17g%+.17gi, expected %.17g%+.17gi\n", creal(found), cimag(found),
                creal(expected), cimag(expected));
}

static inline int checks_done(void) {
    printf("%d passed, %d failed\n", checks_passed, checks_failed);
    return checks_failed > 0 || checks_passed == 0;
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK((call) == OQ_OK)
#define CHECK_CLOSE(found, expected, tolerance) \
    check_close_at(found, expected, tolerance, #found, __FILE__, __LINE__)
/* The call returns `status`, with a message that contains `words`. */
#define CHECK_FAILS(call, status, words) CHECK((call) == (status) && strstr(oq_last_error(), words))

#endif
