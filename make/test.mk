# `make test` runs each suite whose tools are installed, and names those that it skips. With
# NO_SKIP=1 a skip is a failure. `make test-SUITE` runs one suite, and `make -j2 -O test` two at a time.

SUITES := generated rust scalar avx2 c c++ exports valgrind fortran julia mpi pkg-config cmake crate

needs.c++ := $(CXX)
needs.exports := nm
needs.valgrind := valgrind
needs.fortran := $(FC) readelf
needs.julia := $(JULIA)
needs.mpi := $(MPICC) $(MPIEXEC)
needs.pkg-config := pkg-config readelf
needs.cmake := cmake
needs.crate := git

missing = $(strip $(foreach tool,$(needs.$1),$(if $(shell command -v $(tool)),,$(tool))))
RUNNABLE := $(foreach suite,$(SUITES),$(if $(call missing,$(suite)),,$(suite)))
SKIPPED := $(filter-out $(RUNNABLE),$(SUITES))

.PHONY: test $(SUITES:%=test-%) rust-tests probes

test: $(RUNNABLE:%=test-%)
	@echo "Passed: $(strip $(RUNNABLE))"
	@$(foreach suite,$(SKIPPED),echo "SKIPPED: $(suite), for want of $(call missing,$(suite))";) true
	@$(if $(and $(NO_SKIP),$(SKIPPED)),false,true)

# What the scripts under tests/ read.
test-%: export CARGO := $(CARGO)
test-%: export RELEASE := $(RELEASE)
test-%: export CC := $(CC)

# ---- Generated files and the ABI

test-generated:
	$(CODEGEN) --check
	$(CARGO) test --quiet -p oscquad-codegen

# What the C compiler makes of the header. Each binding must print the same.
probes: | library
	$(CODEGEN) --probes build/probes
	$(CC) $(C_FLAGS) build/probes/probe.c -o build/probes/c $(LINK)
	build/probes/c > build/probes/c.txt

test-exports: probes installable
	tests/abi/exports.sh build/probes/c.txt $(RELEASE)/liboscquad.so build/lib/$(SHARED)

# ---- Rust

rust-tests: | library
	$(CARGO) test --release --no-run

test-rust: rust-tests
	$(CARGO) test --release
	tests/docs/snippets.sh rust

test-scalar test-avx2: test-%: rust-tests
	OQ_SIMD=$* $(CARGO) test --quiet --release --tests

# ---- C and C++. Programs run in build/, where they may leave files.

C_PROGRAMS := $(basename $(wildcard tests/c/*.c examples-c/*.c))
VALGRIND := valgrind --quiet --error-exitcode=1 --fair-sched=yes --leak-check=full \
  --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect

.PHONY: $(C_PROGRAMS:%=run/%) $(C_PROGRAMS:%=valgrind/%)

$(C_PROGRAMS:%=run/%): run/%: build/%
	cd build && ./$*

build/tests/c/bad_input: probes
build/tests/c/bad_input: private C_FLAGS += -Ibuild/probes

build/tests/c/binding: private C_FLAGS += -fopenmp

# This one loads the library for itself.
build/tests/c/unload: private LINK = -DLIBRARY='"$(RELEASE)/liboscquad.so"' -ldl -lm -pthread

# valgrind emulates fused multiply-adds hundreds of times slower, so large examples get a small size.
valgrind/examples-c/arc_scattering: SIZE = 16
valgrind/examples-c/pulse_spectrum: SIZE = 5000
valgrind/tests/c/bad_input: SIZE = quick

$(C_PROGRAMS:%=valgrind/%): valgrind/%: build/%
	cd build && $(VALGRIND) ./$* $(SIZE) > /dev/null

test-c: $(C_PROGRAMS:%=run/%)
	tests/docs/snippets.sh c $(CC) $(C_FLAGS) -- $(LINK)

# These cap their memory or stack, watch their threads, set traps or need large jobs, none of which suits valgrind.
NATIVE_ONLY := $(addprefix tests/c/,memory_cap threads unload binding environment small_stack)

test-valgrind: $(addprefix valgrind/,$(filter-out $(NATIVE_ONLY),$(C_PROGRAMS)))

test-c++: build/tests/abi/header
	$<

build/examples-c/mpi/%: examples-c/mpi/%.c $(HEADERS) | library
	@mkdir -p $(@D)
	$(MPICC) $(C_FLAGS) $< -o $@ $(LINK)

# Open MPI would otherwise refuse root and a single core. The ranks talk through memory alone.
MPI_SETTINGS := OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
  OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo

test-mpi: build/examples-c/mpi/sweep
	$(MPI_SETTINGS) $(MPIEXEC) -n 1 $< > $<.serial
	$(MPI_SETTINGS) $(MPIEXEC) -n 2 $< > $<.split
	cmp $<.serial $<.split

# ---- Fortran, with gfortran's flags

F_FLAGS := -O2 -fopenmp -fcheck=all,no-array-temps $(WARNINGS) -Wtrampolines -I$(CURDIR)/build/fortran $(FFLAGS)
F_MODULE := $(CURDIR)/build/fortran/oscquad.o
F_TESTS := $(basename $(filter-out %/checks.f90,$(wildcard tests/fortran/*.f90 tests/fortran/*.f)))
# Tests compare numbers for equality on purpose, and a callback need not use every argument.
F_PROGRAM_FLAGS := $(F_FLAGS) -Wno-compare-reals -Wno-unused-dummy-argument

$(F_MODULE): bindings/fortran/oscquad.f90
	@mkdir -p $(@D)
	$(FC) -std=f2018 $(F_FLAGS) -J$(@D) -c $< -o $@

build/fortran/checks.o: tests/fortran/checks.f90 $(F_MODULE)
	$(FC) -std=f2018 $(F_FLAGS) -J$(@D) -c $< -o $@

build/%: %.f90 build/fortran/checks.o | library
	@mkdir -p $(@D)
	$(FC) -std=f2018 $(F_PROGRAM_FLAGS) -J$(@D) $^ $(F_MODULE) -o $@ $(LINK)

build/tests/fortran/traps: private F_PROGRAM_FLAGS += -ffpe-trap=invalid,zero,overflow

build/%: %.f | library
	@mkdir -p $(@D)
	$(FC) -std=legacy -Wall -Werror $< -o $@ $(LINK)

test-fortran: $(F_TESTS:%=build/%) $(F_MODULE) probes
	@set -e; for program in $(F_TESTS:%=build/%); do \
	  echo "$$program"; $$program; \
	  readelf -lW $$program | grep -q 'GNU_STACK.* RW ' || { echo "its stack is executable"; exit 1; }; \
	done
	$(FC) $(F_FLAGS) build/probes/probe.f90 $(F_MODULE) -o build/probes/fortran $(LINK)
	build/probes/fortran | diff build/probes/c.txt -
	tests/docs/snippets.sh fortran $(FC) $(F_PROGRAM_FLAGS) -- $(F_MODULE) $(LINK)

# ---- Julia

RUN_JULIA := env OSCQUAD_LIBRARY=$(RELEASE)/liboscquad.so JULIA_DEPOT_PATH=$(CURDIR)/build/julia JULIA_NUM_THREADS=2 \
  $(JULIA) --project=$(CURDIR)/bindings/julia --startup-file=no --depwarn=error --check-bounds=yes

test-julia: probes
	$(RUN_JULIA) build/probes/probe.jl | diff build/probes/c.txt -
	$(RUN_JULIA) bindings/julia/test/runtests.jl
	tests/docs/snippets.sh julia $(RUN_JULIA)

# ---- Each way to get the library into a program outside this folder

test-pkg-config test-cmake: test-%: installable
	tests/install/$*.sh

test-crate: | library
	tests/install/crate.sh
