# `make test` runs each suite whose tools are installed, and names those that it skips. With
# NO_SKIP=1 a skip is a failure. `make test-SUITE` runs one suite, and `make -j2 -O test` two at a time.

SUITES := generated rust scalar avx2 c c++ tcc exports valgrind fortran flang julia mpi classic \
  released-c released-fortran released-julia released-rust pkg-config cmake fpm crate
# A second Julia may be named, so that both the oldest and the newest are tested.
SUITES += $(if $(OTHER_JULIA),other-julia)

needs.c++ := $(CXX)
needs.tcc := tcc
needs.exports := nm
needs.valgrind := $(MEMCHECK)
needs.fortran := $(FC) readelf
needs.flang := $(FLANG)
needs.julia := $(JULIA)
needs.other-julia := $(OTHER_JULIA)
needs.classic := $(FC) $(CXX)
needs.released-fortran := $(FC)
needs.released-julia := $(JULIA)
needs.fpm := $(FPM) $(FC) git
needs.mpi := $(MPICC) $(MPIEXEC)
needs.pkg-config := pkg-config readelf
needs.cmake := cmake
needs.crate := git

missing = $(strip $(foreach tool,$(needs.$1),$(if $(shell command -v $(tool)),,$(tool))))
RUNNABLE := $(foreach suite,$(SUITES),$(if $(call missing,$(suite)),,$(suite)))
SKIPPED := $(filter-out $(RUNNABLE),$(SUITES))

.PHONY: test test-cross $(SUITES:%=test-%) rust-tests probes

test: $(RUNNABLE:%=test-%)
	@echo "Passed: $(strip $(RUNNABLE))"
	@$(foreach suite,$(SKIPPED),echo "SKIPPED: $(suite), for want of $(call missing,$(suite))";) true
	@$(if $(and $(NO_SKIP),$(SKIPPED)),false,true)

# What the scripts under tests/ read.
test-%: export CARGO := $(CARGO)
test-%: export RELEASE := $(RELEASE)
test-%: export SO := $(SO)
test-%: export CC := $(CC)
test-%: export CXX := $(CXX)
test-%: export FC := $(FC)
test-%: export FPM := $(FPM)
test-%: export JULIA := $(JULIA)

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
	tests/abi/exports.sh build/probes/c.txt $(RELEASE)/liboscquad.so build/lib/$(SHARED) build/lib/liboscquad.a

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
VALGRIND := $(MEMCHECK) --quiet --error-exitcode=1 --fair-sched=yes --leak-check=full \
  --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect

.PHONY: $(C_PROGRAMS:%=run/%) $(C_PROGRAMS:%=valgrind/%)

$(C_PROGRAMS:%=run/%): run/%: build/%
	cd build && ./$*

build/tests/c/bad_input: probes
build/tests/c/bad_input: private C_FLAGS += -Ibuild/probes

build/tests/c/binding: private C_FLAGS += -fopenmp

# This one loads the library for itself.
build/tests/c/unload: private LINK = -DLIBRARY='"$(RELEASE)/liboscquad.$(SO)"' -ldl -lm -pthread

# valgrind emulates fused multiply-adds hundreds of times slower, so large examples get a small size.
valgrind/examples-c/arc_scattering: SIZE = 16
valgrind/examples-c/radar_cross_section: SIZE = 2
valgrind/examples-c/pulse_spectrum: SIZE = 5000
valgrind/tests/c/bad_input: SIZE = quick

$(C_PROGRAMS:%=valgrind/%): valgrind/%: build/%
	cd build && $(VALGRIND) ./$* $(SIZE) > /dev/null

build/tests/abi/no_complex: private C_FLAGS += -DOQ_NO_COMPLEX

test-c: $(C_PROGRAMS:%=run/%) build/tests/abi/no_complex
	build/tests/abi/no_complex
	tests/docs/snippets.sh c $(CC) $(C_FLAGS) -- $(LINK)

# These cap their memory or stack, watch their threads, set traps or need large jobs, none of which suits valgrind.
NATIVE_ONLY := $(addprefix tests/c/,memory_cap threads unload binding environment small_stack) \
  $(addprefix examples-c/,airfoil microstrip_pair)

test-valgrind: $(addprefix valgrind/,$(filter-out $(NATIVE_ONLY),$(C_PROGRAMS)))

test-c++: build/tests/abi/header
	$<

# This compiler has no _Complex.
test-tcc: | library
	@mkdir -p build
	tcc -Wall -Werror -Iinclude tests/abi/no_complex.c -o build/tcc -L$(RELEASE) -Wl,-rpath=$(RELEASE) -loscquad
	build/tcc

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

# Debian's flang has no OpenMP runtime, and no flag for traps.
test-flang: probes
	@mkdir -p build/flang
	cd build/flang && $(FLANG) -c $(CURDIR)/bindings/fortran/oscquad.f90 $(CURDIR)/tests/fortran/checks.f90
	@set -e; cd build/flang; \
	run() { $(FLANG) $(CURDIR)/$$1 oscquad.o checks.o -o program $(filter-out -pthread,$(LINK)); ./program; }; \
	for test in $(F_TESTS); do echo "flang: $$test"; run $$(cd $(CURDIR); echo $$test.f*); done; \
	run build/probes/probe.f90 | diff ../probes/c.txt -

# ---- Julia. The package finds the library in this checkout by itself.

# The colon keeps Julia's own precompiled libraries in reach.
julia = env JULIA_DEPOT_PATH=$(CURDIR)/build/julia: JULIA_NUM_THREADS=2 \
  $1 --project=$(CURDIR)/bindings/julia --startup-file=no --depwarn=error --check-bounds=yes

test-julia: probes installable
	$(call julia,$(JULIA)) build/probes/probe.jl | diff build/probes/c.txt -
	$(call julia,$(JULIA)) bindings/julia/test/runtests.jl
	tests/docs/snippets.sh julia $(call julia,$(JULIA))
	tests/install/julia.sh $(JULIA)

test-other-julia: | library
	$(call julia,$(OTHER_JULIA)) bindings/julia/test/runtests.jl

# ---- Old programs

test-classic: installable
	tests/classic/run.sh

test-released-c test-released-fortran test-released-julia test-released-rust: test-released-%: | library
	tests/released/run.sh $*

# ---- Each way to get the library into a program outside this folder

test-pkg-config test-cmake: test-%: installable
	tests/install/$*.sh

test-fpm test-crate: test-%: | library
	tests/install/$*.sh

# ---- Other platforms. This takes too long to be part of `make test`.

test-cross: probes build/cases/rows.inc
	tests/cross/run.sh
