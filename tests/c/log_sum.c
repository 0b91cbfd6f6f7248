/* oq_log_sum on the N-th roots of unity, whose distances from z multiply to |z^N - 1|. */
#include "check.h"

#include <stdint.h>

#define N 400

int main(void) {
    static oq_complex roots[N], charges[N], targets[N], u[N], ux[N], uy[N];
    for (int j = 0; j < N; j++) {
        roots[j] = cexp(2 * PI * I * j / N);
        charges[j] = (1.0 + 2.0 * I) / N;
        targets[j] = (1.5 + j) * cexp(I * (double)j);
    }
    CHECK_OK(oq_log_sum(N, roots, charges, N, targets, NULL, u, ux, uy));
    for (int j = 0; j < N; j += 37) {
        CHECK_CLOSE(u[j], (1 + 2 * I) * log(1.5 + j), 1e-10);
        CHECK_CLOSE(ux[j], (1 + 2 * I) * cos(j) / (1.5 + j), 1e-10);
        CHECK_CLOSE(uy[j], (1 + 2 * I) * sin(j) / (1.5 + j), 1e-10);
    }
    CHECK_OK(oq_log_sum(N, roots, charges, N, roots, NULL, u, NULL, NULL));
    CHECK_CLOSE(u[7], (1 + 2 * I) * log(N) / N, 1e-10);
    CHECK_OK(oq_log_sum(0, NULL, NULL, 1, targets, NULL, u, ux, NULL));
    CHECK(u[0] == 0 && ux[0] == 0);
    CHECK_OK(oq_log_sum(N, roots, charges, 0, NULL, NULL, NULL, NULL, NULL));

    CHECK_FAILS(oq_log_sum(N, roots, NULL, N, targets, NULL, u, NULL, uy), OQ_INVALID_ARGUMENT, "charges");
    CHECK(isnan(creal(u[N - 1])) && isnan(cimag(uy[0])));
    CHECK_FAILS(oq_log_sum(SIZE_MAX, roots, charges, N, targets, NULL, u, ux, uy), OQ_TOO_LARGE, "sources");
    targets[3] = NAN;
    CHECK_FAILS(oq_log_sum(N, roots, charges, N, targets, NULL, u, ux, uy), OQ_NOT_FINITE, "targets[3]");
    return checks_done();
}
