# For FetchContent and add_subdirectory: has Cargo build the library, and defines the targets
# that find_package(oscquad) does. To install it, use `make install`.
cmake_minimum_required(VERSION 3.14...3.25)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(oscquad VERSION ${version} LANGUAGES C)

find_program(OSCQUAD_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH)
set(OSCQUAD_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
set(OSCQUAD_RUST_TARGET "" CACHE STRING "Rust's name for the platform, if it is not Cargo's default")
if(NOT OSCQUAD_CARGO)
  message(FATAL_ERROR "oscquad needs Rust: install it, or set OSCQUAD_CARGO to the path of cargo")
endif()
if(CMAKE_CROSSCOMPILING AND NOT OSCQUAD_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile oscquad, set OSCQUAD_RUST_TARGET, such as to aarch64-unknown-linux-gnu")
endif()

# Whatever the build type, the library is optimised: it is too slow otherwise.
set(arguments --release --locked --lib --target-dir "${OSCQUAD_TARGET_DIR}")
set(built "${OSCQUAD_TARGET_DIR}/release")
if(OSCQUAD_RUST_TARGET)
  list(APPEND arguments --target ${OSCQUAD_RUST_TARGET})
  set(built "${OSCQUAD_TARGET_DIR}/${OSCQUAD_RUST_TARGET}/release")
endif()
if(CMAKE_CROSSCOMPILING AND NOT MSVC)
  list(APPEND arguments --config "target.${OSCQUAD_RUST_TARGET}.linker='${CMAKE_C_COMPILER}'")
endif()

set(command build ${arguments})
set(archive "${built}/liboscquad.a")
set(import_library "")
if(WIN32)
  set(shared "${built}/oscquad.dll")
  set(import_library "${built}/liboscquad.dll.a")
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp advapi32 bcrypt)
  if(NOT MINGW)
    set(import_library "${built}/oscquad.dll.lib")
    set(archive "${built}/oscquad.lib")
  endif()
elseif(APPLE)
  set(command rustc ${arguments} -- -Clink-arg=-Wl,-install_name,@rpath/liboscquad.dylib)
  set(shared "${built}/liboscquad.dylib")
  set(system_libraries iconv)
else()
  set(shared "${built}/liboscquad.so")
  set(system_libraries m pthread ${CMAKE_DL_LIBS})
endif()

add_custom_target(_oscquad_cargo ALL
  COMMAND "${OSCQUAD_CARGO}" ${command}
  BYPRODUCTS "${shared}" "${archive}" ${import_library}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

add_library(oscquad::oscquad SHARED IMPORTED GLOBAL)
add_dependencies(oscquad::oscquad _oscquad_cargo)
set_target_properties(oscquad::oscquad PROPERTIES
  IMPORTED_LOCATION "${shared}"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include")
if(WIN32)
  set_target_properties(oscquad::oscquad PROPERTIES IMPORTED_IMPLIB "${import_library}")
elseif(APPLE)
  set_target_properties(oscquad::oscquad PROPERTIES IMPORTED_SONAME "@rpath/liboscquad.dylib")
else()
  set_target_properties(oscquad::oscquad PROPERTIES IMPORTED_NO_SONAME TRUE)
endif()

add_library(oscquad::static STATIC IMPORTED GLOBAL)
if(WIN32)
  add_dependencies(oscquad::static _oscquad_cargo)
else()
  set(sealed "${CMAKE_CURRENT_BINARY_DIR}/liboscquad.a")
  add_custom_command(OUTPUT "${sealed}"
    COMMAND "${CMAKE_COMMAND}" -E env "SYSTEM=${CMAKE_SYSTEM_NAME}" "CC=${CMAKE_C_COMPILER}"
      "LD=${CMAKE_LINKER}" "AR=${CMAKE_AR}" "OBJCOPY=${CMAKE_OBJCOPY}"
      "${CMAKE_CURRENT_SOURCE_DIR}/packaging/seal.sh" "${archive}" "${sealed}"
    DEPENDS _oscquad_cargo "${archive}" VERBATIM)
  add_custom_target(_oscquad_sealed DEPENDS "${sealed}")
  add_dependencies(oscquad::static _oscquad_sealed)
  set(archive "${sealed}")
endif()
set_target_properties(oscquad::static PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")

add_library(_oscquad_double STATIC EXCLUDE_FROM_ALL bindings/classic/double.c)
set_target_properties(_oscquad_double PROPERTIES C_STANDARD 99 POSITION_INDEPENDENT_CODE ON)
target_link_libraries(_oscquad_double PUBLIC oscquad::oscquad)
add_library(oscquad::double ALIAS _oscquad_double)

set(oscquad_FORTRAN_SOURCE "${CMAKE_CURRENT_SOURCE_DIR}/bindings/fortran/oscquad.f90" CACHE INTERNAL "")
include(packaging/oscquad-fortran.cmake)
