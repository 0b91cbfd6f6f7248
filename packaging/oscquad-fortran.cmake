# Defines oscquad::fortran and oscquad::fortran_static, if Fortran is enabled. A compiled module suits only
# the compiler that made it, so each is built in the user's project, once, if a target links to it.

function(_oscquad_add_fortran name library)
  if(TARGET oscquad::${name} OR NOT CMAKE_Fortran_COMPILER_LOADED)
    return()
  endif()
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/oscquad-${name}-modules")
  file(MAKE_DIRECTORY "${modules}")
  add_library(_oscquad_${name} STATIC EXCLUDE_FROM_ALL "${oscquad_FORTRAN_SOURCE}")
  set_target_properties(_oscquad_${name} PROPERTIES Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(_oscquad_${name} INTERFACE "${modules}")
  target_link_libraries(_oscquad_${name} PUBLIC ${library})
  add_library(oscquad::${name} ALIAS _oscquad_${name})
endfunction()

_oscquad_add_fortran(fortran oscquad::oscquad)
_oscquad_add_fortran(fortran_static oscquad::static)
