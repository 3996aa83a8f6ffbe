steertwin_layer(reports
  console/console.cpp
  files/junit_xml.cpp
  console/listing.cpp
  console/log_text.cpp
  files/output_folder.cpp
  files/results_json.cpp
  text.cpp
  files/trace_writer.cpp)
target_link_libraries(steertwin_reports
  PUBLIC steertwin_sim
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
steertwin_precompile(steertwin_reports)
