# find_package(Astl) gives the executable target Astl::astl, and
#
#   astl_check_target(TARGET [RULES FILE...] [PATH DIR...] [DISABLE ID...] [ERROR ID...]
#                     [EXCLUDE GLOB...] [BASELINE FILE] [BUDGET N] [WERROR] [SANDBOX] [SARIF])
#
# which checks each C and C++ source of TARGET as it is compiled. The keywords are the options of
# `astl flags`, with paths from the current source directory. SARIF leaves results for `astl gate`.
cmake_policy(PUSH)
cmake_policy(VERSION 3.20)

if(NOT TARGET Astl::astl)
  # This file lies in astl's build directory, or in PREFIX/lib/cmake/astl.
  file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" _astl_directory)
  if(NOT EXISTS "${_astl_directory}/astl.so")
    file(REAL_PATH "../../../bin" _astl_directory BASE_DIRECTORY "${_astl_directory}")
  endif()
  add_executable(Astl::astl IMPORTED GLOBAL)
  set_target_properties(Astl::astl PROPERTIES IMPORTED_LOCATION "${_astl_directory}/astl")
  unset(_astl_directory)
endif()

function(_astl_require_gcc)
  foreach(language C CXX)
    set(id "${CMAKE_${language}_COMPILER_ID}")
    if(CMAKE_${language}_COMPILER_LOADED AND NOT id STREQUAL "GNU")
      message(FATAL_ERROR "astl is a plugin for GCC, but the ${language} compiler is ${id}. "
                          "`astl check -p ${CMAKE_BINARY_DIR}` checks a build of any compiler.")
    endif()
  endforeach()
endfunction()

function(_astl_add_flags target astl)
  execute_process(COMMAND "${astl}" flags ${ARGN}
                  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
                  RESULT_VARIABLE status OUTPUT_VARIABLE flags ERROR_VARIABLE complaint)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "astl cannot check ${target} (${status}):\n ${complaint}")
  endif()
  separate_arguments(flags UNIX_COMMAND "${flags}")
  foreach(flag IN LISTS flags)
    string(REPLACE ">" "$<ANGLE-R>" flag "${flag}")
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C,CXX>:${flag}>")
  endforeach()
endfunction()

# ccache stores a checked compile, and Icecream sends one away, only through `astl launch`.
function(_astl_wrap_launcher target astl)
  foreach(property C_COMPILER_LAUNCHER CXX_COMPILER_LAUNCHER)
    get_target_property(launcher ${target} ${property})
    if(launcher MATCHES "(^|[/;])(ccache|icecc)(;|$)" AND NOT launcher MATCHES "astl;launch")
      set_property(TARGET ${target} PROPERTY ${property} "${astl}" launch ${launcher})
    endif()
  endforeach()
endfunction()

function(astl_check_target target)
  set(switches WERROR SANDBOX)
  set(values BASELINE BUDGET)
  set(lists RULES PATH DISABLE ERROR EXCLUDE)
  cmake_parse_arguments(PARSE_ARGV 1 given "${switches};SARIF" "${values}" "${lists}")
  if(DEFINED given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "astl_check_target does not know '${given_UNPARSED_ARGUMENTS}'. "
                        "Rule files follow the keyword RULES.")
  elseif(DEFINED given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "astl_check_target needs a value for ${given_KEYWORDS_MISSING_VALUES}")
  endif()
  _astl_require_gcc()
  get_target_property(astl Astl::astl IMPORTED_LOCATION)

  set(options "")
  foreach(keyword IN LISTS switches values lists)
    string(TOLOWER "--${keyword}" option)
    if(NOT keyword IN_LIST switches)
      list(TRANSFORM given_${keyword} PREPEND "${option}=")
      list(APPEND options ${given_${keyword}})
    elseif(given_${keyword})
      list(APPEND options ${option})
    endif()
  endforeach()
  if(given_SARIF)
    list(APPEND options "--sarif=${CMAKE_BINARY_DIR}/astl-results/${target}")
  endif()
  _astl_wrap_launcher(${target} "${astl}")
  _astl_add_flags(${target} "${astl}" ${options})
  set_property(TARGET ${target} PROPERTY EXPORT_COMPILE_COMMANDS ON)
endfunction()

cmake_policy(POP)
