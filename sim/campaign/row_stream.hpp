#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "sim/campaign/description.hpp"

namespace steertwin::sim {

/// Takes the text of the next `count` cases, which may be none.
using RowSink = std::function<void(std::string_view rows, std::uint64_t count)>;

/// Calls `row_of` for each index on `jobs` threads, and hands the rows to the sink in order, on the
/// caller's thread, some twenty times a second. Its memory does not grow with the range.
/// If any call throws, no more work starts, and the exception comes out once all has stopped.
void stream_rows(CaseRange range, std::size_t jobs,
                 const std::function<std::string(std::uint64_t)>& row_of, const RowSink& sink);

}  // namespace steertwin::sim
