#include "reports/html/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/html/page_files.hpp"
#include "reports/plots/packing.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

constexpr std::string_view kLibrary = "dygraph.min.js";

std::string_view text_of(std::string_view name) {
  return std::ranges::find(page_files(), name, &PageFile::name)->text;
}

std::string styles() {
  std::string text = "<style>\n";
  for (const PageFile& file : page_files()) {
    text += file.name.ends_with(".css") ? file.text : "";
  }
  return text + "</style>";
}

/// A page that is opened from disk may load no module by its path, so each gets a data URL.
void write_import_map(OutputFolder::File& page) {
  std::string& text = page.text();
  text += R"(<script type="importmap">{"imports": {)";
  const char* separator = "\n";
  for (const PageFile& file : page_files()) {
    if (file.name.ends_with(".js") && file.name != kLibrary) {
      text += fmt::format(R"({}"page/{}": "data:text/javascript;charset=utf-8;base64,)",
                          std::exchange(separator, ",\n"), file.name);
      append_base64(text, fmt::format("{}//# sourceURL={}\n", file.text, file.name));
      text += '"';
      page.flush_if_full();
    }
  }
  text += "\n}}</script>\n";
}

void write_pack(OutputFolder::File& file, std::string_view name, std::string_view bytes) {
  file.text() += fmt::format(R"(<script type="application/zlib" id="pack-{}">)", name);
  append_base64(file.text(), bytes);
  file.text() += "</script>\n";
  file.flush_if_full();
}

}  // namespace

void write_page(OutputFolder::File& file, const Page& page) {
  std::string& text = file.text();
  std::string_view rest = text_of("index.html");
  const auto copy_up_to = [&](std::string_view placeholder) {
    const std::size_t place = rest.find(placeholder);
    text += rest.substr(0, place);
    rest = rest.substr(place).substr(placeholder.size());
  };

  copy_up_to("{{title}}");
  text += xml_escaped(page.title);
  copy_up_to("<!-- styles -->");
  text += styles();
  copy_up_to("{{plain_text}}");
  text += xml_escaped_lines(page.plain_text) + "\n";
  copy_up_to("<!-- packs -->");
  write_pack(file, "data", deflated(page.data));
  for (std::size_t place = 0; place < page.packs.size(); ++place) {
    write_pack(file, fmt::to_string(place), page.packs[place]);
  }
  copy_up_to("<!-- scripts -->");
  text += "<script>";
  file.flush(text_of(kLibrary));
  text += "</script>\n";
  write_import_map(file);
  text += fmt::format(R"(<script type="module">import "page/{}";</script>)", page.script);
  text += rest;
}

}  // namespace steertwin::reports
