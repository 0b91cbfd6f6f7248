# The tables of integrals in tests/cases, as C for the programs that run them.

TABLE_PROGRAMS := build/tests/c/cases build/benches/tables build/benches/principal

build/cases/rows.inc: tests/cases/rows.awk $(sort $(wildcard tests/cases/*.tsv))
	@mkdir -p $(@D)
	awk -f $^ > $@

$(TABLE_PROGRAMS): build/cases/rows.inc tests/cases/rows.h
$(TABLE_PROGRAMS): C_FLAGS += -Ibuild/cases
$(TABLE_PROGRAMS): CXX_FLAGS += -Ibuild/cases
