# Writes OUTPUT, the source of cli/campaigns/build_fingerprint.hpp, from TOOLS and the content of
# FILES. Run it with cmake -P.

set(hashes "${TOOLS}")
foreach(path ${FILES})
  file(SHA256 ${path} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA256 fingerprint "${hashes}")
string(SUBSTRING ${fingerprint} 0 16 fingerprint)

file(WRITE ${OUTPUT} "#include \"cli/campaigns/build_fingerprint.hpp\"

const char* steertwin::cli::build_fingerprint() {
  return \"${fingerprint}\";
}
")
