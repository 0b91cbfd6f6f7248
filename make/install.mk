# make install, make uninstall and make dist, for macOS and for systems with an ELF linker.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST = oscquad-$(VERSION)-$(shell uname -m)-$(shell echo $(SYSTEM) | tr A-Z a-z)

# The ABI only ever gains (codegen/abi-baseline.txt), so the 0 in SONAME stays.
ifeq ($(SYSTEM),Darwin)
SONAME := liboscquad.0.dylib
SHARED := liboscquad.$(VERSION).dylib
LOADED_AS := @rpath/$(SONAME)
SYSTEM_LIBS := -liconv
LINK_SHARED = -dynamiclib -Wl,-install_name,$(LOADED_AS),-current_version,$(VERSION),-dead_strip -Wl,-force_load,$<
else
SONAME := liboscquad.so.0
SHARED := liboscquad.so.$(VERSION)
LOADED_AS := $(SONAME)
SYSTEM_LIBS := -lm -lpthread -ldl
LINK_SHARED = -shared -Wl,-soname,$(SONAME),--version-script=packaging/exports.map \
  -Wl,--gc-sections,--no-undefined,-z,noexecstack,-z,relro,-z,now,-z,nodelete \
  -Wl,--whole-archive $< -Wl,--no-whole-archive
endif

# Installed files find each other by relative paths, so that the whole tree can be moved.
relative = $$(awk -f packaging/relative.awk '$1' '$2')
FILL = sed $(foreach name,VERSION SHARED LOADED_AS SYSTEM_LIBS,-e 's|@$(name)@|$($(name))|g') \
  -e "s|@LIB_TO_INCLUDE@|$(call relative,$(LIBDIR),$(INCLUDEDIR))|g"
TO_LIB = $(DESTDIR)$(LIBDIR)
TO_INCLUDE = $(DESTDIR)$(INCLUDEDIR)
TO_DATA = $(DESTDIR)$(DATADIR)/oscquad
DESCRIPTIONS := pkgconfig/oscquad.pc cmake/oscquad/oscquad-config.cmake cmake/oscquad/oscquad-config-version.cmake
ARCHIVES := build/lib/liboscquad.a build/lib/liboscquad_double.a
INCLUDES := include/oscquad.h bindings/fortran/oscquad.f90 $(addprefix bindings/classic/oscquad_classic.,f90 hpp)

.PHONY: installable install uninstall dist

installable: $(ARCHIVES) build/lib/$(SHARED) build/notices/THIRD-PARTY.txt

# Unlike `library`, this does not run cargo when it is up to date, so `sudo make install` needs no Rust.
build/lib/liboscquad.a: Cargo.toml Cargo.lock include/oscquad.h packaging/seal.sh $(shell find src -name '*.rs')
	$(CARGO) build --release
	@mkdir -p $(@D)
	SYSTEM=$(SYSTEM) CC='$(CC)' LD='$(LD)' AR='$(AR)' OBJCOPY='$(OBJCOPY)' packaging/seal.sh '$(RELEASE)/liboscquad.a' $@

# Cargo's own shared library has no soname, which lets programs run from target/release.
# The installed one is linked here, from the same code.
build/lib/$(SHARED): build/lib/liboscquad.a packaging/exports.map
	$(CC) -o $@ $(LINK_SHARED) $(SYSTEM_LIBS) $(LDFLAGS)

build/lib/liboscquad_double.a: bindings/classic/double.c include/oscquad.h
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) -Wno-error -fPIC -c $< -o $(@D)/double.o
	$(AR) rcs $@ $(@D)/double.o

build/notices/THIRD-PARTY.txt: Cargo.lock packaging/notices.sh
	@mkdir -p $(@D)
	CARGO='$(CARGO)' packaging/notices.sh > $@
	@file="$$($(RUSTC) --print sysroot)/share/doc/rust/COPYRIGHT-library.html"; \
	if [ -f "$$file" ]; then cp "$$file" $(@D)/RUST-COPYRIGHT.html; fi

install: installable
	install -d '$(TO_LIB)/pkgconfig' '$(TO_LIB)/cmake/oscquad' '$(TO_INCLUDE)' '$(TO_DATA)/julia/OscQuad/src'
	install -m 755 build/lib/$(SHARED) '$(TO_LIB)'
	ln -sf $(SHARED) '$(TO_LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(TO_LIB)/liboscquad.$(SO)'
	install -m 644 $(ARCHIVES) '$(TO_LIB)'
	install -m 644 $(INCLUDES) '$(TO_INCLUDE)'
	install -m 644 LICENSE build/notices/* '$(TO_DATA)'
	install -m 644 packaging/oscquad-fortran.cmake '$(TO_LIB)/cmake/oscquad'
	install -m 644 bindings/julia/Project.toml '$(TO_DATA)/julia/OscQuad'
	install -m 644 bindings/julia/src/*.jl '$(TO_DATA)/julia/OscQuad/src'
	set -e; file='$(TO_DATA)/julia/OscQuad/library-folder.txt'; \
	echo "$(call relative,$(DATADIR)/oscquad/julia/OscQuad,$(LIBDIR))" > "$$file"; chmod 644 "$$file"
	set -e; for file in $(DESCRIPTIONS); do \
	  $(FILL) packaging/$${file##*/}.in > '$(TO_LIB)'/$$file; chmod 644 '$(TO_LIB)'/$$file; \
	done

uninstall:
	rm -f $(foreach file,$(SHARED) $(SONAME) liboscquad.$(SO) $(notdir $(ARCHIVES)) pkgconfig/oscquad.pc,'$(TO_LIB)/$(file)')
	rm -f $(foreach file,$(notdir $(INCLUDES)),'$(TO_INCLUDE)/$(file)')
	rm -rf '$(TO_LIB)/cmake/oscquad' '$(TO_DATA)'

AS_ROOT = $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0,--uid 0 --gid 0)

dist: installable
	rm -rf build/dist
	$(MAKE) install DESTDIR=build/dist/$(DIST) PREFIX= LIBDIR=/lib INCLUDEDIR=/include DATADIR=/share
	tar -C build/dist $(AS_ROOT) -czf build/$(DIST).tar.gz $(DIST)
	@echo "wrote build/$(DIST).tar.gz"
