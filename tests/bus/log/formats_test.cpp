#include "bus/log/limits.hpp"
#include "tests/bus/log/support.hpp"

namespace steertwin::bus {
namespace {

using namespace std::string_literals;

constexpr auto kLine = "(1.5) can0 064#2C01\n";
constexpr auto kFrame = "(0000000001.500000) can0 064#2C01\n";
constexpr auto kAscHeader = "base hex  timestamps absolute\n";
constexpr auto kCsvHeader = "Time Stamp,ID,Extended,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n";

struct Case {
  std::string log;
  std::string frames;
  std::string notes{};
};

void check_cases(std::initializer_list<Case> cases) {
  for (const Case& expected : cases) {
    CAPTURE(expected.log);
    const Reading reading = read_log(expected.log);
    CHECK(reading.frames == expected.frames);
    CHECK(reading.notes == expected.notes);
  }
}

void check_refusal(const std::string& log, const char* cause) {
  CHECK_THROWS_WITH_AS(read_log(log), doctest::Contains{cause}, LogError);
}

std::string on_channel(const char* channel) {
  return "(0000000001.500000) "s + channel + " 064#2C01\n";
}

TEST_CASE("the sample of each format gives the same frames") {
  struct Sample {
    const char* name;
    LogFormat format;
    std::string first_channel;
    std::string second_channel;
    std::uint64_t first_line;
  };
  for (const Sample& sample : {Sample{"candump.log", LogFormat::candump, "can0", "can1", 1},
                               {"candump_screen.txt", LogFormat::candump, "can0", "can1", 1},
                               {"hex_absolute.asc", LogFormat::asc, "1", "2", 7},
                               {"dec_relative_german.asc", LogFormat::asc, "1", "2", 6},
                               {"python_can.blf", LogFormat::blf, "1", "2", 1},
                               {"version_2_1.trc", LogFormat::trc, "1", "2", 6},
                               {"savvycan.csv", LogFormat::savvycan_csv, "0", "1", 2}}) {
    CAPTURE(std::string{sample.name});
    LogReader reader{STEERTWIN_SOURCE_DIR "/tests/bus/log/samples/"s + sample.name};
    const Reading reading = read_all(reader);
    // SavvyCAN's file has a way to write neither remote frames nor error frames.
    const bool complete = sample.format != LogFormat::savvycan_csv;
    std::string frames = "(1709648130.251000) " + sample.first_channel + " 064#2C01\n";
    frames += "(1709648130.271000) " + sample.second_channel + " 18FEF100#0102030405060708 T\n";
    frames += complete ? "(1709648130.280000) " + sample.first_channel + " 7FF#R3\n" : "";
    frames += "(1709648130.290000) " + sample.first_channel + " 001#\n";

    CHECK(reader.format() == sample.format);
    CHECK(reading.frames == frames);
    CHECK(reading.records.at(0).line == sample.first_line);
    const PassedOver& passed_over = reader.passed_over();
    CHECK(passed_over.fd_frames.first_line == sample.first_line + 2);
    CHECK(passed_over.error_frames.first_line == (complete ? sample.first_line + 3 : 0));
    CHECK(describe(passed_over, sample.format).size() == (complete ? 2 : 1));
  }
}

TEST_CASE("candump is read in its rarer forms") {
  check_cases({
      {"(1.5) can0 64#2c.01 r\n", kFrame},
      {" (001.500000)  can0  064   [2]  00101100 00000001\n", kFrame},
      {"(1.5) can0 064 [2] 2C 01 :: SteeringCommand(SCMD: 30)\n", kFrame},
      {"(1.5) can0 064 {C} 01 02 03 04 05 06 07 08\n",
       "(0000000001.500000) can0 064#0102030405060708_C\n"},
      {"DROPCOUNT: dropped 3 CAN frames on 'can0' socket (total drops 3)\n"s + kLine, kFrame,
       "passed over 1 other event at line 1\n"},
  });
  CHECK(read_log("(1709648130.123456789) can0 064#\n").records.at(0).timed.time.count() ==
        1'709'648'130'123'456'789);
  CHECK(read_log(kLine).has_stamps);
  CHECK_FALSE(read_log("  can0  064   [2]  2C 01\n").has_stamps);
}

TEST_CASE("candump's deltas are summed, and its times from zero are not") {
  const auto last_ms = [](const std::vector<int>& stamps_ms) {
    std::string log;
    for (const int stamp_ms : stamps_ms) {
      log += " (000." + std::to_string(1000 + stamp_ms).substr(1) + "000)  can0  064   [0]\n";
    }
    return to_milliseconds(read_log(log).records.back().timed.time);
  };
  CHECK(last_ms({0, 1, 19, 1, 19}) == 40);
  CHECK(last_ms({0, 20, 21, 19, 20, 20}) == 100);
  CHECK(last_ms({0, 1, 20, 21, 40}) == 40);
  CHECK(last_ms({0, 20, 19, 40, 39, 60, 59}) == 59);  // two channels, out of order
  CHECK(last_ms({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5}) == 5);  // two logs, joined
  CHECK(last_ms({7, 7, 7, 7}) == 7);                                      // a coarse clock
}

TEST_CASE("ASC's clock follows its header and every event") {
  const std::string frame = " 1 64 Rx d 2 2C 01\n";
  check_cases({
      {"base hex timestamps relative\n1.0 1 Statistic: D 0\n0.25 1 64 TxRq d 0\n0,25" + frame,
       on_channel("1"), "passed over 2 other events, the first at line 2\n"},
      {"date Thu Jan 1 12:00:01.000 am 1970\n"s + kAscHeader + "0.5" + frame, on_channel("1")},
      {"date Thu Jan 1 12:00:01 pm 1970\n"s + kAscHeader + "0.5" + frame,
       "(0000043201.500000) 1 064#2C01\n"},
      {"date Son M\xE4r 1 00:00:00 1970\n"s + kAscHeader + "0" + frame,
       "(0005097600.000000) 1 064#2C01\n"},
      {"date Fre Dez 24 00:00:00 2021\n"s + kAscHeader +
           "Begin Triggerblock Thu Jan 1 00:00:01 1970\n0.0 Start of measurement\n0.5" + frame,
       on_channel("1")},
      {"date Thu Jan 1 00:00:00 1970\n"s + kAscHeader +
           "Begin Triggerblock Thu Jan 1 00:00:01 1970\n1.5" + frame,
       on_channel("1")},
      {"date Mon Feb 30 00:00:00 2021\n"s + kAscHeader + "1.5" + frame, on_channel("1"),
       "its date is unreadable, so times count from the measurement's start\n"},
      {"1.5" + frame, on_channel("1"),
       "it has no \"base\" line, so it was read as hex with absolute stamps\n"},
  });
}

TEST_CASE("each version of TRC has its columns") {
  const std::string events =
      "passed over 1 error frame at line 3\npassed over 1 other event at line 4\n";
  check_cases({
      {"; Start time: 01.01.1970 00:00:01.000\n1) 500 0064 2 2C 01\n2) 501 0008 4 ERROR 00 19 08 "
       "08\n"
       "3) 502 FFFFFFFF 4 00 00 00 04 -- -- -- -- BUSLIGHT\n",
       on_channel("1"), events},
      {";$FILEVERSION=1.1\n1) 1500.0 Rx 0064 2 2C 01\n2) 1501.0 Error 0008 4 00 19 08 08\n"
       "3) 1502.0 Warng FFFFFFFF 4 00 00 00 04 BUSLIGHT\n",
       on_channel("1"), events},
      {";$FILEVERSION=1.2\n1) 1500.000 3 Tx 00000064 2 RTR\n",
       "(0000000001.500000) 3 00000064#R2 T\n"},
      {";$FILEVERSION=1.3\n1) 1500.000 2 Rx 0064 - 2 2C 01\n", on_channel("2")},
      {";$FILEVERSION=2.0\n1 1500.000 DT 0064 Rx 2 2C 01\n2 1501.000 ER Rx 04 00 02 00 00\n"
       "3 1502.000 ST Rx 00 00 00 08\n",
       on_channel("1"), events},
      {";$FILEVERSION=2.1\n;$COLUMNS=O,T,I,d,l,D\n1500.000 DT 0064 Rx 2 2C 01\n", on_channel("1")},
  });
  check_refusal(";$FILEVERSION=3.0\n", "PEAK TRC of version 3.0");
  check_refusal(";$FILEVERSION=2.1\n;$COLUMNS=N,O,D\n", "$COLUMNS needs");
}

TEST_CASE("a SavvyCAN file survives a spreadsheet") {
  check_cases({
      {"sep=;\nTIME STAMP;ID;Extended;Bus;LEN;D1;D2;D3\n1500000;64;FALSCH;0;2;2c;1;\n;;;;;;;\n",
       on_channel("0")},
      {"\"Time Stamp\",\"ID\",\"Extended\",\"Bus\",\"LEN\",\"D1\",\"D2\"\n"
       "\"1500000\",\"0x064\",\"False\",\"0\",\"2\",\"2C\",\"01\"\n",
       on_channel("0")},
      {"D2\tID\tNote\tD1\tLEN\tBus\tExtended\tTime Stamp\n01\t64\t\t2C\t2.0\t0.0\t0\t1500000.0\n",
       on_channel("0")},
  });
}

TEST_CASE("an unreadable line is counted, with its cause") {
  const std::string trc = ";$FILEVERSION=1.1\n";
  for (const auto& [log, cause] : std::initializer_list<std::pair<std::string, const char*>>{
           {kLine + "(2) can0 800#00"s, "an id of at most 7FF"},
           {kLine + "(2) can0 064#2C0"s, "two hex digits"},
           {kLine + "(2) can0 064#2C(3) can0 064#2C01"s, "is not hexadecimal"},
           {kLine + "(2) can0 064 [2] 2C"s, "data byte 2 of 2, found nothing"},
           {kLine + "(2) can0 064 [1] 2C 01"s, "the end of the line"},
           {kLine + "(-2) can0 064#"s, "a time stamp"},
           {kLine + "can0 064#"s, "a time stamp"},
           {kLine + "(4102444800) can0 064#"s, "past the year 2099"},
           {kLine + "(2) "s + std::string(65, 'c') + " 064#", "the limit of 64 bytes"},
           {kLine + std::string(200'000, 'x'), "the limit of 8192 bytes"},
           {kAscHeader + "1.0 1 64 Rx d 1 100"s, "data byte 1 of 1"},
           {kAscHeader + "1.0 1 64 Rx d 1 01 02"s, "no more data bytes"},
           {kAscHeader + "1.0 1 Steering Rx d 0"s, "an id, found \"Steering\""},
           {kAscHeader + "1.0 1 20000000x Rx d 0"s, "at most 29 bits"},
           {"base dec\n1.0 1 64 Rx d 1 07", "data byte 1 of 1"},
           {trc + "1) 1.0 Up 0064 0", "a type of message"},
           {kCsvHeader + "1,1.00E+05,false,0,0"s, "spreadsheet"},
           {kCsvHeader + "1.70965E+15,64,false,0,0"s, "spreadsheet"},
           {kCsvHeader + "166.064,64,false,0,0"s, "whole microseconds"},
           {kCsvHeader + "1,64,maybe,0,0"s, "true or false"},
       }) {
    const std::string notes = read_log(log + "\n").notes;
    CAPTURE(notes);
    CHECK(notes.starts_with("passed over 1 unreadable line at line 2: "));
    CHECK(notes.find(cause) != std::string::npos);
  }
}

TEST_CASE("the limits on lines and channels are exact") {
  std::string line = "(1.5) can0 064#2C01";
  line.resize(log_limits::kLineBytes, ' ');
  CHECK(read_log(line + "\n").frames == kFrame);
  CHECK(read_log(line + " \r\n" + kLine).records.at(0).line == 2);

  std::string log;
  for (std::size_t channel = 0; channel <= log_limits::kChannels; ++channel) {
    log += "(1) can" + std::to_string(channel) + " 064#\n";
  }
  CHECK(read_log(log).notes.starts_with("passed over 1 unreadable line at line 257"));
}

TEST_CASE("what terminals and editors add does no harm") {
  check_cases({
      {"\xEF\xBB\xBF(1.5) can0 064#2C01\r\n", kFrame},
      {"(1.5)\xC2\xA0"
       "can0\t064#2C01\r\r\x1A\r",
       kFrame},
      {"\x1B]0;pi: ~\a (1.5) \x1B[1m\x1B[31mcan0\x1B(B\x1B[0m 064 [2] 2C 01\n", kFrame},
      {"^C\"(1.5) can0 064#2C01\"\n^C\n\0\0\0"s, kFrame},
      {"pi@car:~ $ candump -L can0\n\n"s + kLine, kFrame,
       "passed over 1 unreadable line at line 1: expected a channel and a frame, found "
       "\"pi@car:~ $ candump -L can0\"\n"},
  });
  for (const int unit_bytes : {2, 4}) {
    std::string little;
    std::string big;
    for (const char32_t code : std::u32string{U"\uFEFF(1.5) b\u00FCs\u20AC 064#2C01\r\n"}) {
      const std::string unit = little_endian(code, unit_bytes);
      little += unit;
      big.append(unit.rbegin(), unit.rend());
    }
    const std::string frame = on_channel("b\u00FCs\u20AC");
    const auto mark = static_cast<std::size_t>(unit_bytes);
    check_cases(
        {{little, frame}, {big, frame}, {little.substr(mark), frame}, {big.substr(mark), frame}});
  }
}

TEST_CASE("a last line without an end is kept only if it can be whole") {
  const std::string cut = "the log is cut off at line 2, and was read up to there\n";
  check_cases({
      {kLine + "(1.5) can0 064#2C01"s, kFrame + std::string{kFrame}},
      {kLine + "(1.5) can0 064#2C"s, kFrame, cut},
      {kLine + "(1.5) can0 064 [2] 2C 0"s, kFrame, cut},
      {"(1.5) can0 064#2C01", kFrame, "its last line has no line end, and was taken to be whole\n"},
      {"base dec\n1.5 1 100 Rx d 1 12", "", cut},
      {"base dec\n1.5 1 100 Rx d 1 0", "(0000000001.500000) 1 064#00\n"},
  });
}

TEST_CASE("gzip may have members and padding, but no damage") {
  const std::string member = gzipped(kLine);
  check_cases({
      {gzipped("(1.5) can0 0") + gzipped("") + gzipped("64#2C01\n") + "\0\0"s, kFrame},
      {member.substr(0, member.size() - 1), kFrame,
       "the log is cut off at line 2, and was read up to there\n"},
  });
  std::string damaged = member;
  damaged[damaged.size() - 8] ^= 1;
  check_refusal(damaged, "log: its compressed data is damaged: incorrect data check");
  check_refusal(member + "junk", "damaged");
  check_refusal(gzipped(member), "gzipped twice");
}

TEST_CASE("BLF holds classic frames in three layouts") {
  const std::string start = little_endian(2, 2) + "\0\x02"s + little_endian(0x64, 4);
  const std::string data = little_endian(0x012C, 8);
  const std::string fd_64 = "\x02\x02\x02\0"s + little_endian(0x64, 8) + std::string(28, '\0');
  check_cases({
      {blf::file(blf::event(86, 150'000, start + data, 1)), on_channel("2")},
      {blf::file(blf::event(100, 1'500'000'000, start + std::string(12, '\0') + data)),
       on_channel("2")},
      {blf::file(blf::event(101, 1'500'000'000, fd_64 + data)), on_channel("2")},
      {blf::file(blf::event(65, 0, "text!") + blf::event(1, 0, start)), "",
       "passed over 1 other event at object 1\n"
       "passed over 1 unreadable object at object 2: it is too short for its type\n"},
      {blf::file(blf::event(1, ~std::uint64_t{0}, start + data, 1)), "",
       "passed over 1 unreadable object at object 1: the time stamp is past the year 2099\n"},
  });
}

TEST_CASE("a damaged or oversized BLF block is refused") {
  const std::string packed = zlib_packed(blf::event(2, 0, ""));
  check_refusal(blf::file(blf::block(packed, log_limits::kBlockBytes + 1)), "the limit is 16 MiB");
  check_refusal(blf::file(blf::block(packed, 31)), "does not unpack to the size that it states");
  check_refusal(blf::file(blf::block(packed, 32, 7)), "unknown compression method 7");
  check_refusal(blf::file(blf::object(10, 16, "")), "a block is shorter than its header");
  check_refusal(blf::file("LOBJ" + std::string(16, '\0')), "an object is shorter than its header");
  check_refusal(blf::file("LOBJ" + std::string(16, '\xFF')), "an object of 4294967295 bytes");
  check_refusal(blf::file(std::string(40, 'x')), "an object does not start where");
  check_refusal(blf::file("").substr(0, 100), "its header is cut off");
}

TEST_CASE("what is no log is refused, by name if it has one") {
  check_refusal("", "log: it is empty");
  check_refusal("Dear reader,\n1. Start the car\n; then stop\n", "not a CAN log of a known format");
  check_refusal("\xEF\xBB\xBF@ TEXT @ 2 @ 64\r", "CarBusAnalyzer");
  check_refusal(gzipped("\xD4\xC3\xB2\xA1"), "a pcap capture");
  check_refusal(std::string(257, 'a') + "ustar\n" + kLine, "a tar archive");
  CHECK_THROWS_WITH_AS(LogReader{"/"}, "/: cannot read it: Is a directory", LogError);
}

}  // namespace
}  // namespace steertwin::bus
