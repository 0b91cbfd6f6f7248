/* Status names, messages, and options of every size. */
#include "check.h"

int main(void) {
    CHECK(!strcmp(oq_status_name(OQ_DIVERGENT), "OQ_DIVERGENT"));
    CHECK(!strcmp(oq_status_name(99), "unknown status"));
    CHECK(strchr(oq_version(), '.'));

    struct { oq_options options; size_t later_field, beyond; } longer;
    memset(&longer, 0xff, sizeof longer);
    CHECK_OK(oq_options_init(&longer.options, offsetof(oq_options, max_evals)));
    CHECK(longer.options.rel_tol == 1e-10 && longer.options.abs_tol == 0);
    CHECK(longer.options.max_evals == SIZE_MAX);

    CHECK_OK(oq_options_init(&longer.options, sizeof longer - sizeof longer.beyond));
    CHECK(longer.options.max_evals == 1000000 && !longer.options.progress);
    CHECK(longer.later_field == 0 && longer.beyond == SIZE_MAX);

    CHECK_FAILS(oq_options_init(NULL, sizeof(oq_options)), OQ_INVALID_ARGUMENT, "options");
    CHECK_FAILS(oq_options_init(&longer.options, 0), OQ_INVALID_ARGUMENT, "size");
    CHECK_FAILS(oq_options_init(&longer.options, SIZE_MAX), OQ_INVALID_ARGUMENT, "size");
    return checks_done();
}
