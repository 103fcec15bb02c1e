# Read by CTest each time it starts, since what is skipped depends on the environment then. It makes an entry for each
# file of a doctest program, and one for each case that is skipped.

macro(add_cases_of file)
  get_filename_component(file_name "${file}" NAME)
  string(REGEX REPLACE "(_test)?\\.[a-z]+$" "" stem "${file_name}")
  list(FIND files "${file_name}" seen)
  if(seen EQUAL -1)
    list(APPEND files "${file_name}")
    add_test("${name}.${stem}" "${program}" --no-intro "--source-file=*/${file_name}")
    set_tests_properties("${name}.${stem}" PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 \\|" COST "${cost}")
  endif()
endmacro()

function(add_skipped_case case)
  add_test("${name}: ${case}" sh -c "exit 77")
  set_tests_properties("${name}: ${case}" PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

function(add_doctest_entries name program cost)
  execute_process(COMMAND "${program}" --list-for-ctest OUTPUT_VARIABLE cases RESULT_VARIABLE status)
  if(NOT status EQUAL 0 OR cases STREQUAL "")
    add_test("${name}: the program is not built, or has no cases" false)
    return()
  endif()
  set(files "")
  cmake_language(EVAL CODE "${cases}")
endfunction()
