# make               the libraries, in target/release
# make demo          a pulse's spectrum at a million frequencies, from C
# make test          every test whose tools are installed; make/test.mk lists the suites
# make test-cross    the C tests on an emulated Arm, and type checks for macOS and Windows
# make install       into PREFIX; docs/install.md also describes uninstall and dist
# make bench         speed beside the peers, which docs/benchmarks.md lists
# make pictures      redraw the pictures in docs/
# make campaign      the whole hunt for wrong answers, of which `make test` runs a slice
# make generate      rewrite the generated files after a change in src/ffi
# make abi-baseline  record additions to the ABI as released

CARGO ?= cargo
RUSTC ?= rustc
JULIA ?= julia
FLANG ?= flang-new-19
FPM ?= fpm
MPICC ?= mpicc
MPIEXEC ?= mpiexec
PYTHON ?= python3
MEMCHECK ?= valgrind
ifeq ($(origin FC),default)
FC := gfortran
endif

# Cargo and the test scripts run their own jobs, outside this make's job server.
unexport MAKEFLAGS MFLAGS
.DELETE_ON_ERROR:

SYSTEM := $(shell uname -s)
SO := $(if $(filter Darwin,$(SYSTEM)),dylib,so)
RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
CODEGEN := $(CARGO) run --quiet -p oscquad-codegen --
WARNINGS := -Wall -Wextra -Wpedantic -Werror
C_FLAGS := -std=c99 -O2 $(WARNINGS) -I$(CURDIR)/include $(CFLAGS)
CXX_FLAGS := -std=c++17 -O2 $(WARNINGS) -I$(CURDIR)/include $(CXXFLAGS)
LINK := -L$(RELEASE) -Wl,-rpath,$(RELEASE) -loscquad -lm -pthread
HEADERS := $(wildcard include/*.h tests/c/*.h tests/c/*/*.h tests/c/*/*/*.h examples-c/*.h benches/*.h)

COMPILED_BENCHES := $(addprefix build/,$(basename $(wildcard benches/*.c benches/*.cpp)))
PYTHON_BENCHES := $(filter-out benches/_%,$(wildcard benches/*.py))

.PHONY: all library demo generate abi-baseline benches bench campaign clean

all: library build/lib/liboscquad_double.a
	cp build/lib/liboscquad_double.a '$(RELEASE)'

library:
	$(CARGO) build --release

generate:
	$(CODEGEN)

abi-baseline:
	$(CODEGEN) --record-abi

build/%: %.c $(HEADERS) | library
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $< -o $@ $(LINK) $(PEERS)

build/%: %.cpp $(HEADERS) | library
	@mkdir -p $(@D)
	$(CXX) $(CXX_FLAGS) $< -o $@ $(LINK) $(PEERS)

# A warning from a compiler that the project has not met must not stop a first try.
demo: C_FLAGS += -Wno-error
demo: build/examples-c/pulse_spectrum
	@$<

# A benchmark names its peers' link flags in a line " * Link: ...".
build/benches/%: PEERS = -D_GNU_SOURCE $(shell sed -n 's/^ \* Link: //p' $<)

benches: $(COMPILED_BENCHES)

build/venv/installed: benches/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --requirement $<
	@touch $@

# A missed target in one benchmark does not hide the figures of the others.
bench: library benches build/venv/installed
	@status=0; \
	for program in $(COMPILED_BENCHES); do echo "== $$program"; $$program || status=1; done; \
	for script in $(PYTHON_BENCHES); do echo "== $$script"; build/venv/bin/python $$script || status=1; done; \
	if command -v $(JULIA) > /dev/null; then echo "== Julia"; $(JULIA) --project=bindings/julia benches/julia_call.jl || status=1; fi; \
	exit $$status

campaign:
	OQ_CAMPAIGN=full $(CARGO) test --release --tests campaign -- --nocapture

clean:
	rm -rf build
	$(CARGO) clean

include make/install.mk make/test.mk
include make/cases.mk make/pictures.mk
