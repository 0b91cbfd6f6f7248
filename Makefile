# make          the libraries, in target/release
# make demo     a pulse's spectrum at a million frequencies, from C
# make test     every test
# make bench    speed beside the peers, which docs/benchmarks.md lists
# make generate rewrite the generated files after a change in src/ffi

CARGO ?= cargo
RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
WARNINGS := -Wall -Wextra -Wpedantic -Werror
C_FLAGS := -std=c99 -O2 $(WARNINGS) -Iinclude $(CFLAGS)
LINK := -L$(RELEASE) -Wl,-rpath,$(RELEASE) -loscquad -lm -pthread

C_TESTS := $(patsubst %.c,build/%,$(wildcard tests/c/*.c))
EXAMPLES := $(patsubst %.c,build/%,$(wildcard examples-c/*.c))
C_BENCHES := $(patsubst %.c,build/%,$(wildcard benches/*.c))

.PHONY: library demo test test-generated test-rust test-c bench generate clean

library:
	$(CARGO) build --release

generate:
	$(CARGO) run --quiet -p oscquad-codegen

build/%: %.c include/oscquad.h $(wildcard tests/c/*.h benches/*.h) | library
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $< -o $@ $(LINK) $(PEERS)

# A benchmark names its peers' link flags in a line " * Link: ...".
build/benches/%: PEERS = -D_GNU_SOURCE $(shell sed -n 's/^ \* Link: //p' $<)

demo: build/examples-c/pulse_spectrum
	@$<

test: test-generated test-rust test-c

test-generated:
	$(CARGO) run --quiet -p oscquad-codegen -- --check

test-rust:
	$(CARGO) test --release

test-c: $(C_TESTS) $(EXAMPLES)
	@set -e; cd build; for program in $(^:build/%=%); do echo "== $$program"; ./$$program; done

bench: $(C_BENCHES)
	@set -e; for program in $^; do $$program; done

clean:
	rm -rf build
	$(CARGO) clean
