find_path(DYGRAPHS_DIR dygraph.min.js PATHS /usr/share/javascript/dygraphs REQUIRED
          DOC "The folder of dygraph.min.js and dygraph.min.css, version 2.2")

set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_page.cmake)
set(library_files ${DYGRAPHS_DIR}/dygraph.min.css ${DYGRAPHS_DIR}/dygraph.min.js)
file(GLOB_RECURSE page_files CONFIGURE_DEPENDS RELATIVE ${page} page/*.html page/*.css page/*.js)
list(TRANSFORM page_files PREPEND ${page}/ OUTPUT_VARIABLE page_paths)
add_custom_command(OUTPUT page_files.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=page_files.cpp -DROOT=${page} "-DFILES=${page_files}"
          "-DLIBRARY_FILES=${library_files}" -P ${embed}
  DEPENDS ${embed} ${page_paths} ${library_files}
  VERBATIM)

steertwin_layer(reports
  campaign/cases/case_rows.cpp
  campaign/cases/csv.cpp
  campaign/cases/description_json.cpp
  campaign/summary.cpp
  campaign/summary_files.cpp
  campaign/summary_text.cpp
  campaign/tally/bins.cpp
  campaign/tally/search_tally.cpp
  campaign/tally/sweep_tally.cpp
  console/console.cpp
  console/listing.cpp
  console/live_text.cpp
  console/log_text.cpp
  console/table.cpp
  drive/drive_files.cpp
  drive/drive_page.cpp
  drive/drive_summary.cpp
  files/fingerprint.cpp
  files/json_tree.cpp
  files/junit_xml.cpp
  files/output_folder.cpp
  files/replacing_file.cpp
  files/result_files.cpp
  files/results_json.cpp
  files/run_json.cpp
  files/summary_markdown.cpp
  files/trace_writer.cpp
  html/catalog_json.cpp
  html/page.cpp
  html/results_page.cpp
  plots/detail.cpp
  plots/frame_track.cpp
  plots/log_plots.cpp
  plots/packing.cpp
  plots/plot_recorder.cpp
  plots/signal_track.cpp
  servo/servo_files.cpp
  servo/servo_text.cpp
  text.cpp
  wording.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp)
target_link_libraries(steertwin_reports
  PUBLIC steertwin_sim
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json ${LIBDEFLATE})
steertwin_precompile(steertwin_reports)
