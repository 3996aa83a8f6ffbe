# Writes OUTPUT, the source of reports/html/page_files.hpp. Run it with cmake -P.
# FILES are named from the folder ROOT, and LIBRARY_FILES by their file names.

function(append_file name path)
  file(READ ${path} text)
  # The maps are not there, and a debugger would ask for them.
  string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" text "${text}")
  string(APPEND entries "    {\"${name}\", R\"embedded(${text})embedded\"sv},\n")
  set(entries "${entries}" PARENT_SCOPE)
endfunction()

# The library comes first, so that our styles override its own.
foreach(path ${LIBRARY_FILES})
  cmake_path(GET path FILENAME name)
  append_file(${name} ${path})
endforeach()
foreach(name ${FILES})
  append_file(${name} ${ROOT}/${name})
endforeach()

file(WRITE ${OUTPUT} "#include \"reports/html/page_files.hpp\"

using namespace std::string_view_literals;

std::span<const steertwin::reports::PageFile> steertwin::reports::page_files() {
  static constexpr PageFile kFiles[] = {
${entries}  };
  return kFiles;
}
")
