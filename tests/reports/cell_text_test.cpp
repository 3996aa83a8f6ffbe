#include "reports/files/cell_text.hpp"

#include <doctest/doctest.h>

#include <string>

#include "reports/plots/packing.hpp"
#include "sim/kernel/random.hpp"

namespace steertwin::reports {
namespace {

TEST_CASE("a cell has no exponent, no trailing zero and no negative zero") {
  CHECK(CellText{0}.view() == "0");
  CHECK(CellText{-4e-7}.view() == "0");
  CHECK(CellText{-6e-7}.view() == "-0.000001");
  CHECK(CellText{0.05}.view() == "0.05");
  CHECK(CellText{7.0002}.view() == "7.0002");
  CHECK(CellText{-10.001}.view() == "-10.001");
  CHECK(CellText{1000.10001}.view() == "1000.10001");
  CHECK(CellText{99.9999996}.view() == "100");
  CHECK(CellText{-4'294'967'295.25}.view() == "-4294967295.25");
  CHECK(CellText{-3.5e38}.view() == "-3.5e+38");
  CHECK(CellText{NAN}.view().empty());
}

TEST_CASE("a cell reads back as its number, to a millionth") {
  sim::Random random{1, "cells"};
  for (int count = 0; count < 10'000; ++count) {
    const double value = random.bell() * std::pow(10, count % 12 - 5);
    REQUIRE(std::abs(std::stod(std::string{CellText{value}.view()}) - value) < 5.1e-7);
  }
}

TEST_CASE("the longest cells are copied whole") {
  for (const double value : {-123456789.25, -9'999'999'999'999.5, -1.2345678901234567e+300}) {
    const CellText cell{value};
    std::string line(CellText::kRoom, ' ');
    CHECK(std::string{line.data(), cell.copy_to(line.data())} == cell.view());
  }
}

TEST_CASE("base64 is padded as RFC 4648 has it") {
  std::string text;
  for (const char* bytes : {"", "f", "fo", "foo", "foob"}) {
    append_base64(text, bytes);
    text += ' ';
  }
  CHECK(text == " Zg== Zm8= Zm9v Zm9vYg== ");
}

}  // namespace
}  // namespace steertwin::reports
