# make install, make uninstall and make dist, for systems with an ELF linker.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The ABI only ever gains (codegen/abi-baseline.txt), so this number stays.
SONAME := liboscquad.so.0
SHARED := liboscquad.so.$(VERSION)
SYSTEM_LIBS := -lm -lpthread -ldl
DIST = oscquad-$(VERSION)-$(shell uname -m)-$(shell uname -s | tr A-Z a-z)

# Installed files find each other by relative paths, so that the whole tree can be moved.
FILL = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@SONAME@|$(SONAME)|g' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g' \
  -e "s|@LIB_TO_INCLUDE@|$$(realpath -ms --relative-to='$(LIBDIR)' '$(INCLUDEDIR)')|g"
TO_LIB = $(DESTDIR)$(LIBDIR)
TO_INCLUDE = $(DESTDIR)$(INCLUDEDIR)
TO_DATA = $(DESTDIR)$(DATADIR)/oscquad
DESCRIPTIONS := pkgconfig/oscquad.pc cmake/oscquad/oscquad-config.cmake cmake/oscquad/oscquad-config-version.cmake

.PHONY: installable install uninstall dist

installable: build/lib/liboscquad.a build/lib/$(SHARED)

# Unlike `library`, this does not run cargo when it is up to date, so `sudo make install` needs no Rust.
build/lib/liboscquad.a: Cargo.toml Cargo.lock $(shell find src -name '*.rs')
	$(CARGO) build --release
	@mkdir -p $(@D)
	cp '$(RELEASE)/liboscquad.a' $@

# Cargo's own shared library has no soname, which lets programs run from target/release.
# The installed one is linked here, from the same code.
build/lib/$(SHARED): build/lib/liboscquad.a packaging/exports.map
	$(CC) -shared -o $@ -Wl,-soname,$(SONAME),--version-script=packaging/exports.map \
	  -Wl,--gc-sections,--strip-debug,--no-undefined,-z,noexecstack,-z,relro,-z,now,-z,nodelete \
	  -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS) $(LDFLAGS)

install: installable
	install -d '$(TO_LIB)/pkgconfig' '$(TO_LIB)/cmake/oscquad' '$(TO_INCLUDE)' '$(TO_DATA)/julia/OscQuad/src'
	install -m 755 build/lib/$(SHARED) '$(TO_LIB)'
	ln -sf $(SHARED) '$(TO_LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(TO_LIB)/liboscquad.so'
	install -m 644 build/lib/liboscquad.a '$(TO_LIB)'
	install -m 644 include/oscquad.h bindings/fortran/oscquad.f90 '$(TO_INCLUDE)'
	install -m 644 LICENSE '$(TO_DATA)'
	install -m 644 bindings/julia/Project.toml '$(TO_DATA)/julia/OscQuad'
	install -m 644 bindings/julia/src/*.jl '$(TO_DATA)/julia/OscQuad/src'
	set -e; for file in $(DESCRIPTIONS); do \
	  $(FILL) packaging/$${file##*/}.in > '$(TO_LIB)'/$$file; chmod 644 '$(TO_LIB)'/$$file; \
	done

uninstall:
	rm -f $(foreach file,$(SHARED) $(SONAME) liboscquad.so liboscquad.a pkgconfig/oscquad.pc,'$(TO_LIB)/$(file)')
	rm -f '$(TO_INCLUDE)/oscquad.h' '$(TO_INCLUDE)/oscquad.f90'
	rm -rf '$(TO_LIB)/cmake/oscquad' '$(TO_DATA)'

dist: installable
	rm -rf build/dist
	$(MAKE) install DESTDIR=build/dist/$(DIST) PREFIX= LIBDIR=/lib INCLUDEDIR=/include DATADIR=/share
	tar -C build/dist --owner=0 --group=0 -czf build/$(DIST).tar.gz $(DIST)
	@echo "wrote build/$(DIST).tar.gz"
