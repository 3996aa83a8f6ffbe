steertwin_layer(reports
  console.cpp
  junit_xml.cpp
  listing.cpp
  log_text.cpp
  output_folder.cpp
  results_json.cpp
  text.cpp
  trace_writer.cpp)
target_link_libraries(steertwin_reports
  PUBLIC steertwin_sim
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
steertwin_precompile(steertwin_reports)
